import fc from 'fast-check';
import { allProblems, toBook } from '../../../src/core/contacts/collector.ts';
import { makeEntry } from '../../../src/core/contacts/entry.ts';
import { readContactFile } from '../../../src/core/contacts/formats/index.ts';

export const entry = (index, name, number, more = {}) =>
  makeEntry({ book: 'SM', index, name, number, ...more });

export const read = (content, name = '-', encoding?) => readContactFile(Buffer.from(content), name, encoding);

export const readBooks = async (...given) => (await read(...given)).books.map(toBook);

/** Every entry of a file as [name, number]; a file with problems fails the test. */
export async function pairs(...given) {
  const file = await read(...given);
  const { books } = file;
  const problems = allProblems(file);
  if (problems.length > 0) throw new Error(JSON.stringify(problems));
  return books.flatMap((book) => book.entries.map(({ entry }) => [entry.name, entry.number]));
}

export const problemsOf = async (...given) =>
  allProblems(await read(...given))
    .sort((a, b) => a.order - b.order)
    .map(({ where, message }) => `${where}: ${message}`);

const AWKWARD = [...'"\',;:\\=+-@%^{€ \t\r\n\x1a\x1bò_$', 'OK', '\\22', '0041', '=0A'];
const LETTERS = [...'abcXYZ09éäÑΔ'];
const WIDE = [...'Жя田ơם😀'];

export const anyText = (maxLength, units = [...AWKWARD, ...LETTERS, ...WIDE]) =>
  fc.oneof(
    fc.string({ unit: fc.constantFrom(...units), maxLength }),
    fc.string({ unit: fc.constantFrom(...units.filter((unit) => !WIDE.includes(unit))), maxLength }),
  );

const anyNumber = fc.stringMatching(/^(\+[1-9]\d{2,14}|\d{1,20}|\*\d{2,3}#|\d{3,8}[pw]\d{1,4})$/);

const sometimes = (arbitrary) => fc.oneof(fc.constant(null), fc.constant(null), arbitrary);

export const anyDetails = (text) => ({
  secondNumber: sometimes(anyNumber),
  secondType: fc.constantFrom(null, 161),
  secondName: sometimes(text),
  email: sometimes(text),
  group: sometimes(text),
  hidden: fc.boolean(),
});

/** The entries of one book, each in a slot of its own. */
export const anyEntries = (book, { name = anyText(40), slots = 250, most = 8, more = {} } = {}) =>
  fc
    .uniqueArray(
      fc.record({
        index: fc.integer({ min: 1, max: slots }),
        name,
        number: fc.oneof({ arbitrary: anyNumber, weight: 9 }, { arbitrary: fc.constant(''), weight: 1 }),
        type: fc.constantFrom(null, null, 161),
        ...more,
      }),
      { selector: ({ index }) => index, maxLength: most },
    )
    .map((items) =>
      items
        .filter((item) => item.name || item.number)
        .sort((a, b) => a.index - b.index)
        .map((item) => makeEntry({ ...item, book })),
    );
