import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toSource } from '../../../src/core/contacts/collector.ts';
import { compareBooks } from '../../../src/core/contacts/diff.ts';
import { planImport } from '../../../src/core/contacts/plan.ts';
import { anyEntries, anyText, entry } from './support.ts';

const SIM = {
  book: 'SM',
  first: 1,
  last: 5,
  nameLength: 14,
  numberLength: 20,
  details: null,
  canExpress: () => true,
};
const plan = (current, wanted, options = {}, limits = {}) =>
  planImport(current, toSource({ book: 'SM', entries: wanted }), { ...SIM, ...limits }, options);
const steps = ({ changes }) =>
  changes.map(({ action, index, after }) => `${action} ${index} ${after?.name ?? ''}`.trim());
const messages = ({ problems }) => problems.map(({ message }) => message);
const applied = (current, changes) => {
  const slots = new Map(current.map((each) => [each.index, each]));
  for (const { index, after } of changes) slots.set(index, after);
  return [...slots.values()].filter(Boolean).sort((a, b) => a.index - b.index);
};
const HELD = [entry(1, 'Ada', '111'), entry(3, 'Ben', '222')];

describe('a merge', () => {
  it('adds what is missing, in its own slot where that is free', () => {
    const wanted = [
      entry(null, 'ADA', '111'),
      entry(3, 'Cy', '333'),
      entry(2, 'Di', '444'),
      entry(5, 'Di', '444'),
    ];
    expect(steps(plan(HELD, wanted))).toEqual(['add 2 Di', 'add 4 Cy']);
  });

  it('gives a second number its own entry where the book has no field for it', () => {
    const { changes } = plan(HELD, [entry(1, 'Ada', '111', { secondNumber: '555' })]);
    expect(changes.map(({ after }) => after)).toEqual([entry(2, 'Ada', '555')]);
  });

  it('adds only the missing one of two numbers', () => {
    const { changes } = plan(HELD, [entry(1, 'Ada', '111', { secondNumber: '555' })], {}, { details: {} });
    expect(changes.map(({ after }) => after)).toEqual([entry(2, 'Ada', '555')]);
  });

  it('counts the details that it leaves behind', () => {
    expect(plan([], [entry(null, 'Ada', '1', { email: 'a@example.org' })])).toMatchObject({
      withoutDetails: 1,
      problems: [],
    });
  });
});

describe('a replacement', () => {
  it('writes only the slots that differ, and deletes last', () => {
    const wanted = [entry(3, 'Ben', '222'), entry(4, 'Cy', '333')];
    expect(steps(plan(HELD, wanted, { replace: true }))).toEqual(['add 4 Cy', 'delete 1']);
  });

  it('leaves entries without a slot where they are', () => {
    const wanted = [entry(null, 'Cy', '333'), entry(null, 'Ben', '222')];
    expect(steps(plan(HELD, wanted, { replace: true }))).toEqual(['update 1 Cy']);
  });

  it('refuses slots that are not there or given twice, and details that would be lost', () => {
    const wanted = [
      entry(9, 'A', '1'),
      entry(2, 'B', '2'),
      entry(2, 'C', '3'),
      entry(4, 'D', '4', { group: 'G' }),
    ];
    expect(messages(plan([], wanted, { replace: true }))).toEqual([
      'SM has no slot 9, only 1 to 5',
      'slot 2 is given twice',
      'SM has no field for the group "G"',
    ]);
    expect(plan([], wanted, { replace: true, ignoreSlots: true }).problems).toEqual([]);
  });
});

describe('the check', () => {
  it.each([
    ['Fourteen chars', null],
    ['Fifteen chars..', '15 characters, and SM holds 14'],
    ['Fourteen char€', '15 characters (each of'],
    ['Иванов', null],
    ['Иванова', '7 characters, and SM holds 6 when any is outside the GSM alphabet'],
    ['a\0b', 'cannot be written'],
  ])('of the name %j says %j', (name, message) => {
    expect(messages(plan([], [entry(null, name, '1')]))).toEqual(
      message ? [expect.stringContaining(message)] : [],
    );
  });

  it('lists each entry that has no room', () => {
    const wanted = [...'abcde'].map((name) => entry(null, name, '1'));
    expect(messages(plan(HELD, wanted))).toEqual([
      'no room for "d" 1: too many entries, 7 for the 5 slots of SM',
      'no room for "e" 1: too many entries, 7 for the 5 slots of SM',
    ]);
  });

  it('cuts names between characters, and never a number', () => {
    const wanted = [entry(null, 'Ada 👩‍👩‍👧 Moss', '1'), entry(null, 'Ben', '1'.repeat(21))];
    const result = plan([], wanted, { truncate: true });
    expect(steps(result)).toEqual(['add 1 Ada']);
    expect(result.cuts).toHaveLength(1);
    expect(messages(result)).toEqual([expect.stringContaining('has 21 digits')]);
  });

  it('spares what the phone already holds', () => {
    const long = [entry(1, 'Александрова', '1')];
    for (const replace of [false, true]) expect(plan(long, long, { replace }).problems).toEqual([]);
  });
});

it('leaves, after any part of a plan, a plan that ends in the same book', () => {
  const book = anyEntries('SM', { slots: 12, most: 6, name: anyText(9) });
  const options = fc.record({
    replace: fc.boolean(),
    ignoreSlots: fc.boolean(),
    truncate: fc.constant(true),
  });
  fc.assert(
    fc.property(book, book, options, fc.nat(8), (current, wanted, chosen, done) => {
      const next = (state) => plan(state, wanted, chosen, { last: 12 }).changes;
      const whole = applied(current, next(current));
      const partway = applied(current, next(current).slice(0, done));
      expect(applied(partway, next(partway))).toEqual(whole);
      expect(next(whole)).toEqual([]);
      if (!chosen.replace) expect(whole).toEqual(expect.arrayContaining(current));
    }),
    { numRuns: 200 },
  );
});

it('compares by slot where both have one, and otherwise by content', () => {
  const differences = (after) => steps({ changes: compareBooks('SM', HELD, after) });
  expect(differences([entry(null, 'Ben', '222'), entry(null, 'Ada', '111')])).toEqual([]);
  expect(differences([entry(1, 'Ada', '112'), entry(4, 'Ben', '222')])).toEqual([
    'update 1 Ada',
    'delete 3',
    'add 4 Ben',
  ]);
});
