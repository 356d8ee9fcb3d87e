import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isSpreadsheetDamage, readTable, writeTable } from '../../../src/core/text/csv.ts';

const SHAPE = {
  isHeader: (keys) => keys.includes('number'),
  isData: (cells) => cells.some((cell) => /^\+?\d+$/.test(cell)),
};
const COLUMNS = [
  { title: 'name', value: (row) => row[0] },
  { title: 'number', value: (row) => row[1], dial: true },
];
const cellsOf = (text) => readTable(text, SHAPE).rows.map(({ cells }) => cells);

describe('readTable', () => {
  it.each([
    ['commas', 'name,number\n"Moss, Ada",112\n'],
    ['semicolons', 'Name;NUMBER\r\nMoss, Ada;112'],
    ['tabs and bare CRs', 'name\tnumber\rMoss, Ada\t112\r'],
    ['a declared delimiter', 'sep=;\nname;number\nMoss, Ada;112\n'],
    ['a title and blank rows', 'Friends, 2026\n;\n\nname;number\n\nMoss, Ada;112\n;\n'],
    ['a title that is a column name', 'Number\nname;number\nMoss, Ada;112\n'],
    ['padding', ' name , number \n "Moss, Ada" , 112 \n'],
    ['a repeated header', 'name;number\nMoss, Ada;112\nname;number\n'],
    ['no header', 'Moss, Ada;112\n\x1a'],
  ])('reads %s', (_, text) => expect(cellsOf(text)).toEqual([['Moss, Ada', '112']]));

  it('prefers the delimiter that yields data', () => {
    expect(cellsOf('112,Hello; bye')).toEqual([['112', 'Hello; bye']]);
  });

  it('keeps empty cells between tabs, and stray quotation marks', () => {
    expect(cellsOf('a\t\t112\n\tb\t113')).toEqual([
      ['a', '', '112'],
      ['', 'b', '113'],
    ]);
    expect(cellsOf('"Bob" Moss,112\nAl "X" Fry,113')).toEqual([
      ['"Bob" Moss', '112'],
      ['Al "X" Fry', '113'],
    ]);
  });

  it('numbers rows as a spreadsheet does', () => {
    const table = readTable('Title\n\nFull Name,Number\n"two\nlines",1\nb,2', SHAPE);
    expect(table.header).toEqual(['fullname', 'number']);
    expect(table.rows.map(({ row }) => row)).toEqual([4, 5]);
  });

  it('refuses a quotation that never ends', () => {
    expect(() => cellsOf('a,1\n"b,2\nc,3\n')).toThrow('row 2 opens a quotation mark');
  });

  it('refuses a stray quotation mark that would take in the rows below it', () => {
    expect(() => cellsOf('1,a\n2,"b\n3,c\n4,"d, e"\n')).toThrow('row 2 opens a quotation mark that takes in');
    expect(cellsOf('1,"""b""\nc"\n')).toEqual([['1', '"b"\nc']]);
  });
});

describe('writeTable', () => {
  it('keeps formulas from running', () => {
    const rows = [
      ['=1+1', '+447700900123'],
      ['@home', '=cmd'],
    ];
    expect(writeTable(rows, COLUMNS)).toBe("name,number\r\n'=1+1,+447700900123\r\n'@home,'=cmd\r\n");
  });

  it('marks the file and protects numbers for Excel', () => {
    expect(writeTable([['Ada', '007']], COLUMNS, { excel: true })).toBe(
      '\ufeffname,number\r\nAda,"=""007"""\r\n',
    );
  });

  it('gives any text back unchanged', () => {
    const text = fc.string({ unit: fc.constantFrom(...'\'"=+-@,;|\t\r\n \u00a0aé1') });
    const rows = fc.array(fc.tuple(text, fc.stringMatching(/^\+?\d{1,9}$/)));
    fc.assert(
      fc.property(rows, fc.boolean(), (given, excel) => {
        expect(cellsOf(writeTable(given, COLUMNS, { excel }).replace('\ufeff', ''))).toEqual(given);
      }),
      { numRuns: 120 },
    );
  });
});

it('knows a number that a spreadsheet damaged', () => {
  expect(['4.47701E+11', '4,47701e+11', '447701'].map(isSpreadsheetDamage)).toEqual([true, true, false]);
});
