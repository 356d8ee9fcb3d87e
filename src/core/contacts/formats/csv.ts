import { readTable, writeTable, type CsvColumn } from '../../text/csv.ts';
import { count } from '../../text/words.ts';
import { joinName, type Collector, type Contact } from '../collector.ts';
import { TEXT_DETAILS, type Book, type Entry } from '../entry.ts';
import {
  CONTACT_TABLE,
  layoutFromContent,
  layoutFromHeader,
  type Field,
  type Layout,
} from './csv-columns.ts';

const ALWAYS = ['book', 'index', 'name', 'number', 'type'] as const;
const WHERE_USED = ['secondNumber', 'secondType', ...TEXT_DETAILS, 'hidden'] as const;

export function readCsv(text: string, collector: Collector): void {
  const { header, rows, delimiter } = readTable(text, CONTACT_TABLE);
  if (!header && rows.length === 0) return;
  const layout = header ? layoutFromHeader(header, rows) : layoutFromContent(rows);
  for (const { row, cells } of rows) {
    if (header && cells.length > header.length && cells.slice(header.length).some(Boolean)) {
      const sizes = `${count(cells.length, 'cell')} under ${count(header.length, 'heading')}`;
      collector.reject(`row ${row}`, `${sizes}; a cell that holds "${delimiter}" needs quotation marks`);
    } else collector.add(`row ${row}`, toContact(cells, layout));
  }
}

function toContact(cells: readonly string[], layout: Layout): Contact {
  const cell = (field: Field): string | undefined => {
    const column = layout[field];
    return column === undefined ? undefined : cells[column];
  };
  const numbers = layout.numbers.flatMap((column) => cells[column] || []);
  return {
    book: cell('book'),
    index: cell('index'),
    name:
      cell('name') ||
      joinName([cell('given'), cell('middle'), cell('family')], cell('company'), cell('nickname')),
    numbers,
    type: Number(cell('type')),
    secondNumber: cell('secondNumber'),
    secondType: Number(cell('secondType')),
    secondName: cell('secondName'),
    email: cell('email')?.split(' ::: ')[0] ?? numbers.find((text) => /^\S+@\S+$/.test(text)),
    group: cell('group'),
    sipUri: cell('sipUri'),
    telUri: cell('telUri'),
    hidden: /^(true|yes|1)$/i.test(cell('hidden') ?? ''),
    freeText: layout.freeText,
  };
}

export function writeCsv(books: readonly Book[], excel: boolean): string {
  const entries = books.flatMap((book) => book.entries);
  const keys = [...ALWAYS, ...WHERE_USED.filter((key) => entries.some((entry) => entry[key]))];
  const columns = keys.map((key): CsvColumn<Entry> => ({
    title: key,
    value: (entry) => entry[key],
    dial: key === 'number' || key === 'secondNumber',
  }));
  return writeTable(entries, columns, { excel });
}
