// SIGINT and SIGTERM as Palm's Cancel button.
import { PalmError } from '../core/error.ts';

/** How long a cancelled command has to put the phone back before palm exits anyway. */
const GRACE = 15_000;

/** The first signal aborts the work; a second one exits at once. */
export function abortOnSignals(controller: AbortController): void {
  let signalled = false;
  const cancel = (reason: PalmError): void => {
    if (signalled) process.exit(reason.exit);
    signalled = true;
    controller.abort(reason);
    setTimeout(() => process.exit(reason.exit), GRACE).unref();
  };
  process.on('SIGINT', () => cancel(new PalmError('cancelled', 'cancelled')));
  process.on('SIGTERM', () => cancel(new PalmError('terminated', 'terminated')));
}
