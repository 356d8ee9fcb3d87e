import { argument, defineBody, option, type Values } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { refuseTogether, timeLimit } from '../../cli/values.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import { untried, type SendResult } from '../../core/sms/send-result.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { count } from '../../core/text/words.ts';
import { readBody } from './body.ts';
import { COMPOSE_OPTIONS, TEXT_ARGUMENT } from './compose-options.ts';
import { compose, readSettings } from './compose.ts';
import { OUTBOX_OPTIONS, readTiming } from './outbox-options.ts';
import { parseRate } from './rate.ts';
import { parseRecipient, resolveRecipient } from './recipient.ts';
import { confirmLong, openSender } from './sender.ts';

const OPTIONS = {
  ...COMPOSE_OPTIONS,
  waitReport: option('--wait-report <duration>', "wait this long for every part's delivery report", {
    parse: timeLimit,
  }),
  ...OUTBOX_OPTIONS,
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
    const past = status === 'queued' ? 'Queued' : delivery === 'delivered' ? 'Delivered' : 'Sent';
    const deed = result.repeat ? `Already ${past.toLowerCase()}` : past;
    if (status === 'sent') out.done(result, `${deed} ${what}`);
    else if (status === 'queued') out.result(result, `${deed} ${what} as ${result.id}, due ${result.due}`);
    else out.result(result, () => undefined);
  } catch (error) {
    // Exit 1 would invite a script to send it again.
    if (!hasCode(error, 'write-failed')) throw error;
    throw result.error ?? new PalmError('partial', `the message was ${status}, but palm ${error.message}`);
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
      about: 'Alert once a day, however often this runs',
      command: 'palm sms send 5550100 "Disk full" --key "disk-$(date +%F)"',
    },
    {
      about: 'Leave it for `palm sms outbox flush`',
      command: 'palm sms send 5550100 "Bins out" --queue --at 19:00',
    },
    {
      about: 'Send a table, at most two messages a second',
      command: "printf '5550100,Hi\\n5550101,Ho\\n' | palm sms send --batch - --rate 2/s",
    },
  ],
  async run(context, input) {
    const { recipient, batch, waitReport, dryRun } = input;
    refuseTogether({ '--wait-report': waitReport, '--no-report': input.noReport });
    const timing = await readTiming(input);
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
      return runBatch(context, batch, { ...input, timing }, settings, prefs);
    }
    if (!recipient)
      throw new PalmError('usage', 'name a recipient, or a file with --batch', {
        hint: 'See `palm sms send --help`.',
      });
    if (input.rate !== undefined || input.skipInvalid)
      throw new PalmError('usage', '--rate and --skip-invalid need --batch');
    const body = await readBody(context, input.text, input);
    const message = compose(await resolveRecipient(context, recipient), body, settings);
    const key = input.key ?? null;
    const repeat =
      key !== null && (await (await import('./through-outbox.ts')).repeatOf(message, key, waitReport));
    if (repeat) return show(context, repeat);
    if (dryRun) return show(context, untried(message, 'dry-run'));
    await confirmLong(context, [message], prefs, input.yes);
    if (timing)
      return show(context, await (await import('./through-outbox.ts')).queue(context, message, key, timing));
    show(
      context,
      await withPhone(context, `Sending to ${message.number}`, async (phone) => {
        const send = await openSender(phone, [message], waitReport);
        return send(message, key);
      }),
    );
  },
});
