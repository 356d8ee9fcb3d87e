// A session taken one command at a time, each by a run of its own.
import { PalmError } from '../../error.ts';
import { isSetUp, type ProactiveCommand } from '../../toolkit/command.ts';
import { GLANCE, QUIET } from './dialogue.ts';
import { CARD_TIMEOUT } from './driver.ts';
import { routineAnswer } from './routine.ts';
import type { Toolkit } from './toolkit.ts';

const MOST_SKIPPED = 32;

/** The next command that is the user's to answer; null when the session ends or the SIM stays silent. */
async function nextRequest(
  toolkit: Toolkit,
  wait: number,
  untilEnd: boolean,
): Promise<ProactiveCommand | null> {
  for (let skipped = 0; skipped < MOST_SKIPPED; skipped++) {
    const event = await toolkit.next(skipped === 0 ? wait : Math.max(wait, QUIET));
    if (!event) break;
    const { pending } = toolkit;
    if (pending && isSetUp(pending)) await toolkit.respond(await routineAnswer(toolkit, pending));
    else if (pending) return pending;
    if (toolkit.endsSession(event) && untilEnd && !toolkit.hasNews) break;
  }
  return null;
}

/** The command that waits now, or else the first to come within `wait` milliseconds. */
export async function awaitPending(toolkit: Toolkit, wait = 0): Promise<ProactiveCommand | null> {
  await nextRequest(toolkit, GLANCE, true);
  await toolkit.resume();
  return toolkit.pending ?? (wait > 0 ? nextRequest(toolkit, wait, false) : null);
}

export async function requirePending(toolkit: Toolkit, wait = 0): Promise<ProactiveCommand> {
  const pending = await awaitPending(toolkit, wait);
  if (pending) return pending;
  throw new PalmError('not-found', 'the SIM is not waiting for an answer', {
    hint: '`palm cat select ITEM` starts a session.',
  });
}

/** What the SIM asks after a selection or a response. It is left waiting. */
export function awaitSequel(toolkit: Toolkit): Promise<ProactiveCommand | null> {
  const { phone, driver } = toolkit;
  return nextRequest(toolkit, phone.options.timeout ?? (driver.announcesEnd ? CARD_TIMEOUT : QUIET), true);
}

/** An envelope may start a session, but most do not, and then nothing is announced. */
export async function sendEnvelope(
  toolkit: Toolkit,
  hex: string,
): Promise<{ data: string | null; next: ProactiveCommand | null }> {
  const data = await toolkit.driver.envelope(hex);
  return { data, next: await nextRequest(toolkit, QUIET / 4, true) };
}
