// `palm sms send --batch`: sends the rows over one connection, and tells what became of each.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import type { Timing } from '../../core/mail/outbox/queue.ts';
import { stopsSending } from '../../core/phone/messages/send.ts';
import type { Phone } from '../../core/phone/phone.ts';
import type { Encoded } from '../../core/sms/encode.ts';
import { partResult, sendResult, untried, type SendResult } from '../../core/sms/send-result.ts';
import type { Prefs } from '../../core/store/prefs.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { count } from '../../core/text/words.ts';
import { readJobs, withKeys, type Job } from './batch-jobs.ts';
import type { Settings } from './compose.ts';
import type { SendInput } from './send.ts';
import { confirmLong, openSender, type Sender } from './sender.ts';

/** After this many unanswered messages in a row, more would only add to the doubt. */
const MOST_UNANSWERED = 3;

function show({ out }: Context, { row }: Job, result: SendResult): void {
  const { number, status, delivery, parts, error } = result;
  if (out.json) return out.item({ row, ...result }, '');
  const cells = [
    row,
    number,
    delivery ?? status,
    error?.message ?? (result.repeat ? 'repeat' : count(parts.length, 'part')),
  ];
  out.write(`${cells.map((cell) => escapeControls(String(cell))).join('\t')}\n`);
}

function showRow(context: Context, job: Job, result: SendResult): void {
  try {
    show(context, job, result);
  } catch (error) {
    // With no record of what went, nothing more may go.
    throw new PalmError('partial', `stopped after row ${job.row}: ${toPalmError(error).message}`);
  }
}

function notSent({ number, message, key, earlier }: Job, cause: PalmError | null): SendResult {
  if (earlier) return earlier;
  const parts = message?.pdus.map((pdu) => partResult(pdu, 'unsent')) ?? [];
  return { ...sendResult({ number, encoding: message?.encoding ?? null }, parts, cause), key };
}

/** What went wrong with the phone itself in these results, if anything did. */
function reasonToStop(results: readonly SendResult[]): PalmError | null {
  const recent = results.slice(-MOST_UNANSWERED);
  const { status, error } = recent.at(-1) ?? {};
  if (status === 'failed' && error && error.exit !== 2 && stopsSending(error))
    return toPalmError(error.cause);
  const unanswered =
    recent.filter((result) => result.status === 'unknown' && !result.repeat).length === MOST_UNANSWERED;
  return unanswered ? new PalmError('timeout', `${MOST_UNANSWERED} messages in a row got no answer`) : null;
}

/** Every row gets its line, those after a cancel or a lost phone too. */
async function sendAll(
  context: Context,
  phone: Phone,
  jobs: readonly Job[],
  send: Sender,
  gap: number,
): Promise<SendResult[]> {
  const results: SendResult[] = [];
  const { progress } = phone;
  let stop: PalmError | null = null;
  let due = 0;
  for (const job of jobs) {
    phone.progress = () => progress({ stage: 'Row', done: results.length + 1, total: jobs.length });
    phone.progress({ stage: 'Row' });
    if (job.message && !stop) {
      // A cancel during the pause shows as the outcome of the send.
      if (due > performance.now()) await phone.pause(due - performance.now()).catch(() => undefined);
      due = performance.now() + gap;
    }
    const result =
      job.message && !stop ? await send(job.message, job.key) : notSent(job, job.problem ?? stop);
    results.push(result);
    showRow(context, job, result);
    stop ??= reasonToStop(results);
  }
  return results;
}

/** For a batch that needs no phone: one that is queued, or whose every row went before. */
async function queueAll(
  context: Context,
  jobs: readonly Job[],
  timing: Timing | null,
): Promise<SendResult[]> {
  const { queue } = await import('./through-outbox.ts');
  const results: SendResult[] = [];
  for (const job of jobs) {
    const result =
      job.message && timing
        ? await queue(context, job.message, job.key, timing).catch((error: unknown) =>
            notSent(job, toPalmError(error)),
          )
        : notSent(job, job.problem);
    results.push(result);
    showRow(context, job, result);
  }
  return results;
}

function conclude(context: Context, results: readonly SendResult[]): void {
  const errors = results.flatMap(({ error }) => error ?? []);
  const [first] = errors;
  const fresh = results.filter(({ repeat }) => !repeat);
  const deed = fresh.some(({ status }) => status === 'queued') ? 'Queued' : 'Sent';
  if (!first) return context.out.note(`${deed} ${count(fresh.length, 'message')}.`);
  const doubtful = errors.filter(({ code }) => code === 'outcome-unknown').length;
  const tally = `${results.length - errors.length} of ${count(results.length, 'row')} went through`;
  if (doubtful > 0) throw new PalmError('outcome-unknown', `${tally}, and ${doubtful} more may have`);
  const cancel = errors.find(({ exit }) => exit >= 130);
  if (cancel) throw new PalmError(cancel.code, `cancelled: ${tally}`);
  if (results.every(({ status }) => status === 'failed'))
    throw (errors.find(({ exit }) => exit !== 2) ?? first).within(tally);
  throw new PalmError('partial', tally, { hint: 'Send again only the rows that failed.' });
}

/** Sends messages that are ready as the rows of a batch. */
export async function sendEach(
  context: Context,
  messages: readonly Encoded[],
  dryRun: boolean,
): Promise<void> {
  const jobs = messages.map((message, at) => ({
    row: at + 1,
    number: message.number,
    text: '',
    key: null,
    problem: null,
    message,
  }));
  if (dryRun) return jobs.forEach((job) => show(context, job, untried(job.message, 'dry-run')));
  const results = await withPhone(context, 'Sending', async (phone) =>
    sendAll(context, phone, jobs, await openSender(phone, messages, undefined), 0),
  );
  conclude(context, results);
}

export async function runBatch(
  context: Context,
  file: string,
  input: SendInput & { readonly timing: Timing | null },
  settings: Settings,
  prefs: Prefs,
): Promise<void> {
  const jobs = await withKeys(await readJobs(context, file, input, settings), input);
  if (input.dryRun) {
    for (const job of jobs)
      show(context, job, job.message ? untried(job.message, 'dry-run') : notSent(job, job.problem));
    return;
  }
  const messages = jobs.flatMap(({ message }) => message ?? []);
  await confirmLong(context, messages, prefs, input.yes);
  if (input.timing || messages.length === 0)
    return conclude(context, await queueAll(context, jobs, input.timing));
  const results = await withPhone(context, 'Sending', async (phone) =>
    sendAll(context, phone, jobs, await openSender(phone, messages, input.waitReport), input.rate ?? 0),
  );
  conclude(context, results);
}
