// Handlers as a command runs them: with its port, and with their output kept off its stdout.
import { Dispatcher } from '../core/events/apps/dispatcher.ts';
import { subscribers, type Launch } from '../core/events/apps/launch.ts';
import type { Outcome } from '../core/events/apps/run.ts';
import type { App } from '../core/store/apps.ts';
import type { Context } from './context.ts';

export interface HandlerMode {
  /** What the handlers print is the command's to show. */
  readonly keepOutput?: boolean;
  /** A failure is the command's to report. */
  readonly keepFailures?: boolean;
}

/** A palm command that a handler runs reaches the same phone. */
function variablesOf({ globals, flagged }: Context): NodeJS.ProcessEnv {
  const variables = { ...process.env };
  if (flagged.has('profile')) delete variables.PALM_PORT;
  const chosen = { PALM_PORT: 'port', PALM_PROFILE: 'profile', PALM_BAUD: 'baud' } as const;
  for (const [name, key] of Object.entries(chosen))
    if (flagged.has(key)) variables[name] = String(globals[key]);
  return variables;
}

export function openDispatcher(
  context: Context,
  mode: HandlerMode = {},
  signal = context.signal,
): Dispatcher {
  const { out } = context;
  return new Dispatcher({
    variables: variablesOf(context),
    signal,
    onOutcome({ app, error, output, errorOutput }, { topic }) {
      out.relay(app, (mode.keepOutput ? '' : output) + errorOutput);
      if (error !== null && !mode.keepFailures) out.warn(`the handler "${app}" of ${topic} ${error}`);
    },
  });
}

export async function broadcast(
  context: Context,
  apps: readonly App[],
  launch: Launch,
  mode?: HandlerMode,
): Promise<Outcome[]> {
  const wanted = subscribers(apps, launch.topic);
  if (wanted.length === 0) return [];
  const outcomes = await openDispatcher(context, mode).broadcast(wanted, launch);
  context.signal.throwIfAborted();
  return outcomes;
}
