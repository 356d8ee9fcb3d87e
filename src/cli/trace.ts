// The file behind --trace: one for the whole run, however many ports that opens.
import { version } from '../../package.json';
import { PalmError } from '../core/error.ts';
import type { Secrets } from '../core/phone/sim.ts';
import type { OpenOptions } from '../core/serial/open.ts';
import { TraceRecorder } from '../core/serial/trace/recorder.ts';
import { followLinks } from '../core/store/atomic-file.ts';
import type { Context } from './context.ts';
import { connectionOf, parseProfile, type Connection } from './profile.ts';

const recorders = new WeakMap<Context, TraceRecorder>();

export function recorderOf(context: Context, file: string): OpenOptions['trace'] {
  const connection = connectionOf(context);
  const played = connection.port?.match(/^replay:(.+)/s)?.[1];
  if (played !== undefined && followLinks(played) === followLinks(file)) {
    throw new PalmError('usage', `--trace would overwrite ${file}, which is being replayed`);
  }
  const title = `${context.commandName}, palm ${version}, ${new Date().toISOString()}`;
  const recorder =
    recorders.get(context) ?? new TraceRecorder(file, title, (text) => context.out.warn(text), connection);
  recorders.set(context, recorder);
  return (port, line) => recorder.record(port, line);
}

/**
 * A replay takes the recorded run's settings where it has none of its own. It needs no real PIN, and must
 * not use one: a recorded refusal would be held against it afterwards. So it gets a made-up one wherever the
 * user has one, or the trace shows that there was one.
 */
export async function forReplay(
  spec: string,
  connection: Connection,
  own: Secrets,
): Promise<[Connection, Secrets]> {
  const { circumstancesOf } = await import('../core/serial/drivers/replay.ts');
  const { hadPin, settings } = await circumstancesOf(spec);
  const standIn = Math.random().toFixed(8).slice(2);
  return [
    { ...parseProfile({ name: spec, settings, custom: {} }), ...connection },
    {
      ask: own.ask,
      stored: (kind) => (own.stored(kind) !== null || (hadPin && kind === 'PIN') ? standIn : null),
    },
  ];
}
