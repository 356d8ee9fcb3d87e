import { expect, it } from 'vitest';
import { entriesNamed, searchEntries } from '../../../src/core/contacts/search.ts';
import { entry } from './support.ts';

const BOOK = [
  entry(1, 'Zoë Strauß', '+447700900123'),
  entry(2, 'Łukasz Sørby', '02079460000', { email: 'luk@example.org' }),
  entry(3, 'ΟΔΥΣΣΈΑΣ', '112'),
  entry(4, 'Zoe', '999'),
  entry(5, 'Zoe Nobody', ''),
];
const indexes = (entries) => entries.map(({ index }) => index);

it.each([
  ['strauss ZOE', [1]],
  ['lukasz sorby', [2]],
  ['οδυσσεας', [3]],
  ['luk@', [2]],
  ['7700 900-123', [1]],
  ['07700 900123', [1]],
  ['+44 20 7946 0000', [2]],
  ['nobody else', []],
])('finds %s', (text, expected) => expect(indexes(searchEntries(BOOK, text))).toEqual(expected));

it('prefers a whole name to a part of one, and needs a number', () => {
  expect(indexes(entriesNamed(BOOK, 'ZOË'))).toEqual([4]);
  expect(indexes(entriesNamed(BOOK, 'zo'))).toEqual([1, 4]);
  expect(entriesNamed(BOOK, ' ')).toEqual([]);
});
