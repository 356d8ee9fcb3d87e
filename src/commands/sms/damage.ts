import type { Context } from '../../cli/context.ts';
import type { OnDamage } from '../../core/mail/files.ts';

const PARTLY_DONE = 7;

/** Runs work that goes on past damaged files. Each is reported once, and the exit code says so. */
export async function pastDamage(
  context: Context,
  work: (onDamage: OnDamage) => void | Promise<void>,
): Promise<number> {
  const reported = new Set<string>();
  await work((error) => {
    if (!reported.has(error.message)) context.out.error(error);
    reported.add(error.message);
  });
  return reported.size > 0 ? PARTLY_DONE : 0;
}
