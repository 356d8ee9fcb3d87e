import { argument, defineBody, option, type Values } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { timeLimit, waitingTime } from '../../cli/values.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import { untried, type SendResult } from '../../core/sms/send-result.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { count } from '../../core/text/words.ts';
import {
  compose,
  COMPOSE_OPTIONS,
  readBody,
  readSettings,
  refuseTogether,
  TEXT_ARGUMENT,
} from './compose.ts';
import { parseRecipient, resolveRecipient } from './recipient.ts';
import { confirmLong, openSender } from './sender.ts';

/** The pause from the start of one message to the start of the next, in milliseconds. */
function parseRate(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\/(.+)$/.exec(text) ?? [];
  if (Number(amount) > 0) return timeLimit(unit.replace(/^(s|m|h)(ec|in|our)?$/, '1$1')) / Number(amount);
  if (/^\d[\d.]*[a-z]/.test(text)) return waitingTime(text);
  throw new PalmError('usage', `"${text}" is not a rate`, {
    hint: 'Write it as 6/m, 100/h, or a gap such as 10s.',
  });
}

const OPTIONS = {
  ...COMPOSE_OPTIONS,
  waitReport: option('--wait-report <duration>', "wait this long for every part's delivery report", {
    parse: timeLimit,
  }),
  batch: option('--batch <file>', 'send each row of a CSV or JSON lines file', { complete: 'file' }),
  rate: option('--rate <n/unit>', 'pace a batch, as in 6/m', { parse: parseRate }),
  skipInvalid: option('--skip-invalid', 'send the good rows of a batch that has bad ones'),
  dryRun: DRY_RUN,
  yes: YES,
};

export type SendInput = Values<typeof OPTIONS>;

function show({ out }: Context, result: SendResult): void {
  const { number, encoding, status, delivery, parts } = result;
  const what = `${count(parts.length, 'part')} (${encoding}) to ${number}`;
  if (status === 'dry-run')
    return out.result(result, [`Would send ${what}`, ...parts.map(({ pdu }) => pdu)].join('\n'));
  try {
    if (status === 'sent') out.done(result, `${delivery === 'delivered' ? 'Delivered' : 'Sent'} ${what}`);
    else out.result(result, () => undefined);
  } catch (error) {
    // Exit 1 would invite a script to send it again.
    if (!hasCode(error, 'write-failed')) throw error;
    throw result.error ?? new PalmError('partial', `the message was sent, but palm ${error.message}`);
  }
  if (result.error) throw result.error;
}

export default defineBody({
  description:
    'Long texts are split by themselves. A part that may have gone out is never sent ' +
    'again: that is exit 8. Exit 7 means that only some parts or rows went.',
  arguments: {
    recipient: argument('[recipient]', 'a number, or a name in the phone book', { parse: parseRecipient }),
    text: TEXT_ARGUMENT,
  },
  options: OPTIONS,
  examples: [
    { about: 'Send a text', command: 'palm sms send "+44 7700 900123" "Back at six"' },
    { about: "Send a command's output to a contact", command: 'uname -sr | palm sms send "Ada Moss"' },
    { about: 'Fail unless it is delivered', command: 'palm sms send 5550100 "Disk full" --wait-report 2m' },
    {
      about: 'Send a table, at most two messages a second',
      command: "printf '5550100,Hi\\n5550101,Ho\\n' | palm sms send --batch - --rate 2/s",
    },
  ],
  async run(context, input) {
    const { recipient, batch, waitReport, dryRun } = input;
    refuseTogether({ '--wait-report': waitReport, '--no-report': input.noReport });
    const prefs = readPrefs();
    const settings = await readSettings(
      { ...input, report: input.report || waitReport !== undefined },
      prefs,
    );
    if (batch !== undefined) {
      refuseTogether({
        '--batch': batch,
        'a recipient': recipient,
        '--data': input.data,
        '--attach': input.attach,
      });
      const { runBatch } = await import('./batch.ts');
      return runBatch(context, batch, input, settings, prefs);
    }
    if (!recipient)
      throw new PalmError('usage', 'name a recipient, or a file with --batch', {
        hint: 'See `palm sms send --help`.',
      });
    if (input.rate !== undefined || input.skipInvalid)
      throw new PalmError('usage', '--rate and --skip-invalid need --batch');
    const body = await readBody(context, input.text, input);
    const message = compose(await resolveRecipient(context, recipient), body, settings);
    if (dryRun) return show(context, untried(message, 'dry-run'));
    await confirmLong(context, [message], prefs, input.yes);
    show(
      context,
      await withPhone(context, `Sending to ${message.number}`, async (phone) => {
        const send = await openSender(phone, [message], waitReport);
        return send(message);
      }),
    );
  },
});
