// `palm srm probe --save`: a modem that was found becomes a profile.
import type { Context } from '../../cli/context.ts';
import { flaggedAssignments, storedForm, type Assignment } from './assignments.ts';
import { changeBook, readBook, refuseProtected, withAssigned, withNew } from './book.ts';

/** So that a probe which could not be saved is not begun. */
export function checkSavable(name: string): void {
  const existing = readBook().profiles.find((profile) => profile.name === name);
  if (existing) refuseProtected(existing);
}

/** A profile of that name keeps its other settings. With none in use, this one is; the result says so. */
export async function saveFound(
  context: Context,
  name: string,
  port: string,
  baud: number | null,
): Promise<boolean> {
  const assignments: Assignment[] = [
    // A time-out given to the probe is for the probe.
    ...flaggedAssignments(context).filter((each) => each.name !== 'timeout' && each.name !== 'wait'),
    { section: 'settings', name: 'port', value: storedForm('port', port) },
    { section: 'settings', name: 'baud', value: baud },
  ];
  const { current } = await changeBook((book) => {
    const exists = book.profiles.some((profile) => profile.name === name);
    const held = exists ? book : withNew(book, { name, settings: {}, custom: {} });
    return { ...withAssigned(held, name, assignments), current: book.current ?? name };
  });
  return current === name;
}
