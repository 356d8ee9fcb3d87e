// How a command sends a launch code or a notification to the registered handlers.
import path from 'node:path';
import { PalmError } from '../core/error.ts';
import type { Outcome } from '../core/events/apps/run.ts';
import type { Courier } from '../core/events/jobs/courier.ts';
import type { OnDamage } from '../core/mail/files.ts';
import { readApps } from '../core/store/apps.ts';
import type { Context } from './context.ts';

/**
 * Runs the handlers of a topic, and loads nothing when there are none. What goes wrong with them is a
 * warning: the command's own work stands. Call it with the port closed, since a handler may want it.
 */
export async function tellApps(context: Context, topic: string, params: object = {}): Promise<Outcome[]> {
  try {
    const apps = readApps();
    if (apps.length === 0) return [];
    const { broadcast } = await import('./handlers.ts');
    return await broadcast(context, apps, { topic, params });
  } catch (error) {
    if (!(error instanceof PalmError) || context.signal.aborted) throw error;
    context.out.warn(`no handler was told of ${topic}: ${error.message}`);
    return [];
  }
}

export interface Sync {
  readonly kind: 'contacts' | 'messages';
  readonly direction: 'import' | 'export';
  readonly file: string | undefined;
  readonly book?: string | null;
}

/**
 * Runs an import or an export between sync-start and sync-finish. As on a Palm, sync-notify follows only
 * where the phone's data was written to, so never for an export.
 */
export async function asSync<T>(context: Context, sync: Sync, work: () => Promise<T>): Promise<T> {
  const { file = '-' } = sync;
  const params = { ...sync, file: file === '-' ? null : path.resolve(file) };
  await tellApps(context, 'sync-start', params);
  let result: T;
  try {
    result = await work();
  } catch (error) {
    const failure = { ...params, status: 'failed', error: error instanceof PalmError ? error : null };
    if (!context.signal.aborted) await tellApps(context, 'sync-finish', failure);
    throw error;
  }
  await tellApps(context, 'sync-finish', { ...params, status: 'done', error: null });
  if (sync.direction === 'import') await tellApps(context, 'sync-notify', params);
  return result;
}

/** For a command that takes messages and then ends. Null, with nothing loaded, when there is no handler. */
export async function openCourier(context: Context, onDamage: OnDamage): Promise<Courier | null> {
  const apps = readApps();
  if (apps.length === 0) return null;
  const { openDispatcher } = await import('./handlers.ts');
  const { Courier } = await import('../core/events/jobs/courier.ts');
  const complain = (error: PalmError): void => context.out.error(error);
  return new Courier({ dispatcher: openDispatcher(context), apps: () => apps, onDamage, complain });
}
