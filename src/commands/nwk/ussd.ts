import { argument, defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { parseUssdCode, parseUssdReply } from '../../core/phone/network/ussd-code.ts';
import type { UssdAnswer } from '../../core/phone/network/ussd-text.ts';
import { cancelUssd, UssdDialogue } from '../../core/phone/network/ussd.ts';
import { count } from '../../core/text/words.ts';
import { withSim } from './with-sim.ts';

interface Step extends UssdAnswer {
  readonly sent: string;
}

export default defineBody({
  description:
    'On a terminal a menu asks for its reply, and an empty one ends it. Elsewhere\n' +
    'give --reply for each menu; only the last answer is printed. A code is never\n' +
    'sent twice: when no answer comes, the exit code is 8.',
  arguments: { code: argument('[code]', 'such as *100#', { parse: parseUssdCode }) },
  options: {
    replies: option('-r, --reply <text>', 'the reply to the next menu', {
      repeat: true,
      parse: parseUssdReply,
    }),
    keepOpen: option('--keep-open', 'leave the last menu open, for a later --reply with no code'),
    cancel: option('--cancel', 'end the session that is open'),
    packed: option('--packed', 'the modem speaks packed 7-bit hex, as many of Huawei do'),
    dryRun: option('-n, --dry-run', 'only check that the code and the replies are valid'),
  },
  examples: [
    { about: 'Ask for the balance', command: "palm nwk ussd '*100#'" },
    { about: 'Go through two menus', command: "palm nwk ussd '*101#' --reply 2 --reply 1 --json" },
    {
      about: 'Read a menu, then answer it',
      command: "palm nwk ussd '*101#' --keep-open && palm nwk ussd -r 1",
    },
    { about: 'Check a code', command: "palm nwk ussd --dry-run '*135*0800#'" },
  ],
  async run(context, { code, replies, keepOpen, cancel, packed, dryRun }) {
    const texts = [...(code === undefined ? [] : [code]), ...replies];
    if (cancel === texts.length > 0) {
      throw new PalmError('usage', cancel ? '--cancel takes no code and no reply' : 'no code was given', {
        hint: "Quote the code for the shell: palm nwk ussd '*100#'.",
      });
    }
    const nothing = { code: code ?? null, text: null, data: null, dcs: null, steps: [] };
    if (dryRun) return context.out.result({ ...nothing, status: 'dry-run' }, 'Valid; nothing was sent');
    if (cancel) {
      await withSim(context, 'Cancelling', (phone) => cancelUssd(phone, { insist: true }));
      return context.out.done({ ...nothing, status: 'cancelled' }, 'No USSD session is open');
    }
    const steps: Step[] = [];
    try {
      await withPhone(context, 'Asking the network', async (phone) => {
        const dialogue = await UssdDialogue.open(phone, { resume: code === undefined, keepOpen, packed });
        await converse(context, dialogue, texts, steps, !keepOpen);
      });
    } finally {
      report(context, code ?? null, steps);
    }
  },
});

/** Whether each answer is shown as it comes, for a person to read. */
const isLive = ({ out }: Context): boolean => out.isTerminal && !out.json;

async function converse(
  context: Context,
  dialogue: UssdDialogue,
  texts: readonly string[],
  steps: Step[],
  mayAsk: boolean,
): Promise<void> {
  for (let sent = texts[0]; sent !== undefined;) {
    const answer = await dialogue.send(sent);
    steps.push({ sent, ...answer });
    if (isLive(context)) print(context, answer);
    if (answer.status !== 'open') break;
    const asks = mayAsk && context.interactive && isLive(context);
    sent = texts[steps.length] ?? (asks ? await askReply(context) : undefined);
  }
  if (steps.length >= texts.length) return;
  const left = count(texts.length - steps.length, 'reply', 'replies');
  throw new PalmError('partial', `the network ended the session with ${left} still to send`);
}

async function askReply(context: Context): Promise<string | undefined> {
  for (;;) {
    const typed = (await context.ask('Reply:')).trim();
    try {
      return typed === '' ? undefined : parseUssdReply(typed);
    } catch (error) {
      if (!(error instanceof PalmError)) throw error;
      context.out.error(error);
    }
  }
}

function print({ out }: Context, { text, data }: UssdAnswer): void {
  const shown = text ?? data;
  if (shown === null) out.note('The network answered with no text.');
  else out.text(shown);
}

function report(context: Context, code: string | null, steps: readonly Step[]): void {
  const last = steps.at(-1);
  if (!last || isLive(context)) return;
  const { status, text, data, dcs } = last;
  context.out.result({ code, status, text, data, dcs, steps }, () => print(context, last));
}
