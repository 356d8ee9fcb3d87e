// Runs one handler once, within its time limit.
import { spawn, type ChildProcess } from 'node:child_process';
import { describeSystemError, systemCode } from '../../error.ts';
import type { App } from '../../store/apps.ts';
import { parseDuration } from '../../text/duration.ts';
import { isJsonObject, type JsonObject } from '../../text/json-document.ts';
import { Capture } from './capture.ts';
import { launchInput, launchVariables, type Launch } from './launch.ts';

export interface Outcome {
  readonly app: string;
  readonly ok: boolean;
  /** Whether it answered `{"handled": true}`, which keeps the event from the handlers after it. */
  readonly handled: boolean;
  /** Why it failed. */
  readonly error: string | null;
  readonly timedOut?: boolean;
  /** Whether some of its stdout was dropped, for being past the limit. */
  readonly isCut?: boolean;
  /** The JSON object that it printed. */
  readonly answer: JsonObject | null;
  /** What else it printed on stdout. */
  readonly output: string;
  readonly errorOutput: string;
}

export interface RunOptions {
  readonly variables: NodeJS.ProcessEnv;
  readonly signal: AbortSignal;
}

/** Between SIGTERM and SIGKILL. */
const KILL_GRACE = 1000;
/** What a handler left running in the background may keep its pipes open for ever. */
const PIPE_GRACE = 200;
const LONGEST_TIMER = 2 ** 31 - 1;

const AT_TIME_LIMIT = 'was stopped at its time limit';

const running = new Set<ChildProcess>();
// Once palm has gone, as after a second Ctrl-C, nothing would hold a handler to its time limit.
process.on('exit', () => running.forEach((child) => killGroup(child, 'SIGKILL')));

/** Never rejects. */
export async function runApp(app: App, launch: Launch, { variables, signal }: RunOptions): Promise<Outcome> {
  const [program = '', ...words] = app.command;
  let error: string | null;
  const [stdout, stderr] = [new Capture(), new Capture()];
  try {
    signal.throwIfAborted();
    // In a process group of its own, so that a time-out ends its children too.
    const child = spawn(program, words, { env: launchVariables(app, launch, variables), detached: true });
    child.stdout?.on('data', (chunk: Buffer) => stdout.add(chunk));
    child.stderr?.on('data', (chunk: Buffer) => stderr.add(chunk));
    child.stdin?.on('error', () => undefined).end(`${JSON.stringify(launchInput(app, launch))}\n`);
    error = await supervise(child, app.timeLimit, signal);
  } catch (failure) {
    const reason = systemCode(failure) === 'ENOENT' ? 'no such program' : describeSystemError(failure);
    error = `could not be started: ${program}: ${reason}`;
  }
  const { answer, output } = splitAnswer(stdout.text);
  const ok = error === null;
  return {
    app: app.name,
    ok,
    handled: ok && answer?.handled === true,
    error,
    timedOut: error?.startsWith(AT_TIME_LIMIT) ?? false,
    isCut: stdout.isCut,
    answer,
    output,
    errorOutput: stderr.text,
  };
}

/** Null when the handler succeeded; else what became of it. */
async function supervise(
  child: ChildProcess,
  timeLimit: string,
  signal: AbortSignal,
): Promise<string | null> {
  let stopped: string | null = null;
  const timers: NodeJS.Timeout[] = [];
  const stop = (reason: string): void => {
    stopped ??= reason;
    killGroup(child, 'SIGTERM');
    timers.push(setTimeout(() => killGroup(child, 'SIGKILL'), KILL_GRACE));
  };
  const cancel = (): void => stop('was stopped with palm');
  const limit = Math.min(parseDuration(timeLimit), LONGEST_TIMER);
  timers.push(setTimeout(() => stop(`${AT_TIME_LIMIT} of ${timeLimit}`), limit));
  signal.addEventListener('abort', cancel);
  running.add(child);
  try {
    await new Promise((resolve, reject) => {
      child.on('error', reject).on('close', resolve);
      child.on('exit', () => {
        clearTimeout(timers[0]);
        timers.push(setTimeout(() => setImmediate(resolve), PIPE_GRACE));
      });
    });
  } finally {
    running.delete(child);
    signal.removeEventListener('abort', cancel);
    timers.forEach(clearTimeout);
    child.stdin?.destroy();
  }
  if (stopped !== null) killGroup(child, 'SIGKILL');
  if (stopped !== null || child.exitCode === 0) return stopped;
  return child.signalCode ? `was ended by ${child.signalCode}` : `failed with exit code ${child.exitCode}`;
}

function killGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(process.platform === 'win32' ? pid : -pid, signal);
  } catch {
    // It has ended already.
  }
}

/** The answer is the whole output, or its last line, where that is a JSON object. */
function splitAnswer(stdout: string): Pick<Outcome, 'answer' | 'output'> {
  const text = stdout.trimEnd();
  for (const start of [0, text.lastIndexOf('\n') + 1]) {
    try {
      const answer: unknown = JSON.parse(text.slice(start));
      if (isJsonObject(answer)) return { answer, output: text.slice(0, start) };
    } catch {
      // Plain output.
    }
  }
  return { answer: null, output: stdout };
}
