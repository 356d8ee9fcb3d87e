import { expect, test } from 'vitest';
import { PLAIN } from '../../src/cli/style.ts';
import { renderTable } from '../../src/cli/table.ts';

const rowsOf = (last, text, width) =>
  renderTable([{ title: 'Key' }, { title: 'Text', ...last }], [['a', text]], width, PLAIN)
    .split('\n')
    .slice(1, -1);

test.for([
  ['words', 'one two three four', ['a    one two', '     three four']],
  ['hex', '00112233445566778899', ['a    001122334455', '     66778899']],
  ['wide characters', '一二三四五六七八', ['a    一二三四五六', '     七八']],
])('a last column of %s goes on below itself', ([, text, lines]) => {
  expect(rowsOf({}, text, 18)).toEqual(lines);
});

test('a column that may shrink is cut between characters', () => {
  expect(rowsOf({ shrink: true }, '一二三四五六七八', 17)).toEqual(['a    一二三四五…']);
});

test('a column with next to no room is left to the terminal', () => {
  expect(rowsOf({}, 'one two three four', 8)).toEqual(['a    one two three four']);
});
