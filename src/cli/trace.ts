// The file behind --trace: one for the whole run, however many ports that opens.
import { version } from '../../package.json';
import { PalmError } from '../core/error.ts';
import type { Secrets } from '../core/phone/sim.ts';
import type { OpenOptions } from '../core/serial/open.ts';
import { TraceRecorder } from '../core/serial/trace/recorder.ts';
import { followLinks } from '../core/store/atomic-file.ts';
import type { Context } from './context.ts';
import { connectionOf } from './profile.ts';

const recorders = new WeakMap<Context, TraceRecorder>();

export function recorderOf(context: Context, file: string): OpenOptions['trace'] {
  const played = connectionOf(context).port?.match(/^replay:(.+)/s)?.[1];
  if (played !== undefined && followLinks(played) === followLinks(file)) {
    throw new PalmError('usage', `--trace would overwrite ${file}, which is being replayed`);
  }
  const title = `${context.commandName}, palm ${version}, ${new Date().toISOString()}`;
  const recorder = recorders.get(context) ?? new TraceRecorder(file, title, (text) => context.out.warn(text));
  recorders.set(context, recorder);
  return (port, line) => recorder.record(port, line);
}

/**
 * A replay needs no real PIN, and must not use one: a recorded refusal would be held against it afterwards.
 * So it gets a made-up one wherever the user has one, or the trace shows that there was one.
 */
export async function replaySecrets(spec: string, own: Secrets): Promise<Secrets> {
  const { sendsPin } = await import('../core/serial/drivers/replay.ts');
  const hadPin = await sendsPin(spec);
  const standIn = Math.random().toFixed(8).slice(2);
  return {
    ask: own.ask,
    stored: (kind) => (own.stored(kind) !== null || (hadPin && kind === 'PIN') ? standIn : null),
  };
}
