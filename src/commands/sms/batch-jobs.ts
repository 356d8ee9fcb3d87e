// Reads and checks the rows of a batch, before anything is sent.
import type { Context } from '../../cli/context.ts';
import { inputName } from '../../cli/files.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import type { Encoded } from '../../core/sms/encode.ts';
import { decodeBatch, readBatch, type BatchRow } from '../../core/sms/files/batch.ts';
import type { SendResult } from '../../core/sms/send-result.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { count } from '../../core/text/words.ts';
import { readTextFile } from './body.ts';
import { compose, type Settings } from './compose.ts';
import type { SendInput } from './send.ts';

const FILE_LIMIT = 20 * 1024 * 1024;
const PROBLEMS_SHOWN = 10;

/** A row with its message, or else with its problem. */
export interface Job extends BatchRow {
  readonly message: Encoded | null;
  /** What became of it before, when its key has been used. */
  readonly earlier?: SendResult | null;
}

function toJob(row: BatchRow, settings: Settings): Job {
  try {
    return { ...row, message: row.problem ? null : compose(row.number, { content: row.text }, settings) };
  } catch (error) {
    if (!hasCode(error, 'too-large', 'bad-input')) throw error;
    return { ...row, message: null, problem: error };
  }
}

export async function readJobs(
  context: Context,
  file: string,
  input: SendInput,
  settings: Settings,
): Promise<Job[]> {
  const text = await readTextFile(context, file, input.fileEncoding, FILE_LIMIT, decodeBatch);
  let jobs: Job[];
  try {
    jobs = readBatch(text).map((row) => toJob(row, settings));
  } catch (error) {
    throw toPalmError(error).within(inputName(file));
  }
  if (jobs.length === 0) throw new PalmError('bad-file', `${inputName(file)} has no rows`);
  const problems = jobs.flatMap(({ row, problem }) => (problem ? [problem.within(`row ${row}`)] : []));
  if (problems.length === 0 || (input.skipInvalid && problems.length < jobs.length)) return jobs;
  const lines = problems.slice(0, PROBLEMS_SHOWN).map(({ message }) => `\n  ${escapeControls(message)}`);
  throw new PalmError(
    'bad-file',
    `nothing was sent, as ${inputName(file)} has ${count(problems.length, 'bad row')}:${lines.join('')}`,
    {
      hint: [problems[0]?.hint, problems.length < jobs.length && '--skip-invalid sends the good rows.']
        .filter(Boolean)
        .join('\n'),
    },
  );
}

/** Gives each row its key, and finds the rows that went before. */
export async function withKeys(jobs: readonly Job[], input: SendInput): Promise<readonly Job[]> {
  if (input.key === undefined && jobs.every(({ key }) => key === null)) return jobs;
  const { repeatOf, rowKeys } = await import('./through-outbox.ts');
  const keyOf = rowKeys(input.key ?? null);
  const keyed: Job[] = [];
  for (const job of jobs) {
    const key = keyOf(job);
    try {
      const earlier = job.message && key !== null ? await repeatOf(job.message, key, input.waitReport) : null;
      keyed.push({ ...job, key, earlier, message: earlier ? null : job.message });
    } catch (error) {
      keyed.push({ ...job, message: null, problem: toPalmError(error) });
    }
  }
  return keyed;
}
