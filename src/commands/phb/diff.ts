import { argument, defineBody, option } from '../../cli/command.ts';
import { FILE_ENCODING } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { inputName } from '../../cli/files.ts';
import { compareBooks, type Change } from '../../core/contacts/diff.ts';
import type { Entry } from '../../core/contacts/entry.ts';
import { pairBooks, type Pairing, type PairingChoice } from '../../core/contacts/pairing.ts';
import { compareWithBook, type PlanOptions } from '../../core/contacts/plan.ts';
import { PalmError } from '../../core/error.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { readBook, type ReadOptions } from '../../core/phone/phonebook/read.ts';
import { destinationOf } from '../../core/phone/phonebook/update.ts';
import { printChanges, tally } from './describe.ts';
import { loadContacts, settleProblems, SKIP_INVALID } from './files.ts';
import { BOOK_LIST, FROM_BOOK, IGNORE_COUNT, IGNORE_SLOTS } from './options.ts';

export default defineBody({
  description:
    'Shows what would turn the phone into the file, or the first file into the second: + adds, - deletes, ~ changes. Exits 1 when they differ.',
  arguments: {
    file: argument('<file>', 'a file, or - for stdin', { complete: 'file' }),
    other: argument('[other]', 'a second file, in place of the phone', { complete: 'file' }),
  },
  options: {
    book: option('-b, --book <books>', 'the books to compare (default: those in the file)', BOOK_LIST),
    from: FROM_BOOK,
    ignoreSlots: IGNORE_SLOTS,
    ignoreCount: IGNORE_COUNT,
    encoding: FILE_ENCODING,
    skipInvalid: SKIP_INVALID,
  },
  examples: [
    {
      about: 'Check a backup against the phone',
      command: 'palm phb export -o sim.json && palm phb diff sim.json',
    },
    { about: 'Compare two files', command: 'palm phb export -o sim.vcf && palm phb diff sim.json sim.vcf' },
  ],
  async run(context, input) {
    const { file, other } = input;
    if (file === '-' && other === '-') throw new PalmError('usage', 'only one of the files can be stdin');
    const first = await loadPairings(context, file, input);
    const changes =
      other === undefined
        ? await withPhone(context, 'Comparing', (phone) => compareWithPhone(phone, first, input))
        : compareFiles(first, await loadPairings(context, other, input), input);
    const same = changes.length === 0;
    context.out.result({ same, ...tally(changes), changes }, () => printChanges(context.out, changes));
    if (same && !context.out.json) context.out.note('No differences.');
    return same ? 0 : 1;
  },
});

async function loadPairings(
  context: Context,
  name: string,
  options: PairingChoice & { readonly encoding?: string; readonly skipInvalid: boolean },
): Promise<Pairing[]> {
  // An empty book exported as vCards is an empty file.
  const file = await loadContacts(context, name, { encoding: options.encoding, allowEmpty: true });
  const pairings = pairBooks(file, options);
  const problems = [...file.problems, ...pairings.flatMap(({ source }) => source.problems)];
  settleProblems(context, inputName(name), problems, options.skipInvalid);
  return pairings;
}

async function compareWithPhone(
  phone: Phone,
  pairings: readonly Pairing[],
  options: PlanOptions & ReadOptions,
): Promise<Change[]> {
  const changes: Change[][] = [];
  for (const { source, target } of pairings) {
    const book = await readBook(phone, target, options);
    changes.push(compareWithBook(book.entries, source, await destinationOf(phone, book), options));
  }
  return changes.flat();
}

function compareFiles(
  first: readonly Pairing[],
  second: readonly Pairing[],
  { ignoreSlots }: PlanOptions,
): Change[] {
  const entriesOf = (pairings: readonly Pairing[], book: string): Entry[] =>
    pairings.find(({ target }) => target === book)?.source.entries.map(({ entry }) => entry) ?? [];
  const unplaced = (entry: Entry): Entry => (ignoreSlots ? { ...entry, index: null } : entry);
  const books = new Set([...first, ...second].map(({ target }) => target));
  return [...books].flatMap((book) =>
    compareBooks(book, entriesOf(first, book), entriesOf(second, book).map(unplaced)),
  );
}
