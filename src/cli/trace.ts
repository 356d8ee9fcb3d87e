// The file behind --trace: one for the whole run, however many ports that opens.
import { version } from '../../package.json';
import type { OpenOptions } from '../core/serial/open.ts';
import { TraceRecorder } from '../core/serial/trace/recorder.ts';
import type { Context } from './context.ts';

const recorders = new WeakMap<Context, TraceRecorder>();

export function recorderOf(context: Context, file: string): OpenOptions['trace'] {
  const title = `${context.commandName}, palm ${version}, ${new Date().toISOString()}`;
  const recorder = recorders.get(context) ?? new TraceRecorder(file, title, (text) => context.out.warn(text));
  recorders.set(context, recorder);
  return (port, line) => recorder.record(port, line);
}
