// Entries and changes, as people read them.
import type { Column, Output } from '../../cli/output.ts';
import type { Change } from '../../core/contacts/diff.ts';
import { describeEntry, type Entry } from '../../core/contacts/entry.ts';
import { PalmError } from '../../core/error.ts';
import type { UnreadBook } from '../../core/phone/phonebook/survey.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { count } from '../../core/text/words.ts';

export const DETAIL_LABELS = {
  type: 'Type',
  secondNumber: 'Second number',
  secondType: 'Second type',
  secondName: 'Second name',
  email: 'E-mail',
  group: 'Group',
  sipUri: 'SIP URI',
  telUri: 'Tel URI',
  hidden: 'Hidden',
} as const;

export const DETAIL_KEYS = Object.keys(DETAIL_LABELS) as (keyof typeof DETAIL_LABELS)[];

const ENTRY_COLUMNS: readonly Column<Entry>[] = [
  { title: 'Book', value: ({ book }) => book },
  { title: 'Index', value: ({ index }) => index, align: 'right' },
  { title: 'Name', value: ({ name }) => name, shrink: true },
  { title: 'Number', value: ({ number }) => number },
];

/** A pipe always gets the same four columns; a terminal gets the second number too, where there is one. */
export function listEntries(out: Output, entries: readonly Entry[], whenEmpty: string): Promise<void> {
  const second: Column<Entry> = { title: DETAIL_LABELS.secondNumber, value: (entry) => entry.secondNumber };
  const wanted = out.isTerminal && entries.some(second.value);
  return out.list(entries, wanted ? [...ENTRY_COLUMNS, second] : ENTRY_COLUMNS, whenEmpty);
}

export function tally(changes: readonly Change[]): Record<'added' | 'updated' | 'deleted', number> {
  const of = (wanted: Change['action']): number => changes.filter(({ action }) => action === wanted).length;
  return { added: of('add'), updated: of('update'), deleted: of('delete') };
}

/** One line for each change, led by +, - or ~. */
export function printChanges(out: Output, changes: readonly Change[]): void {
  const lines = changes.map(({ action, book, index, before, after }) => {
    // A type that differs is news only beside the same number.
    const differing = DETAIL_KEYS.filter(
      (key) =>
        before && after && before[key] !== after[key] && (key !== 'type' || before.number === after.number),
    );
    const side = (entry: Entry): string =>
      [describeEntry(entry), ...differing.map((key) => `${key}=${entry[key] ?? ''}`)].join(' ');
    const sides = [before, after].flatMap((entry) => (entry ? [side(entry)] : []));
    const sign = { add: '+', update: '~', delete: '-' }[action];
    return `${escapeControls(`${sign} ${book} ${index ?? '-'} ${sides.join(' -> ')}`)}\n`;
  });
  out.write(lines.join(''));
}

/** Ends a command that went through all books, when some could not be read. */
export function failForUnread(unread: readonly UnreadBook[]): void {
  if (unread.length === 0) return;
  const lines = unread.map(({ book, error }) => `\n  ${book}: ${error.message}`);
  throw new PalmError(
    'partial',
    `left out ${count(unread.length, 'book')} that could not be read:${lines.join('')}`,
    {
      hint: 'To do without them, name the books that you want, such as --book SM,ME.',
    },
  );
}
