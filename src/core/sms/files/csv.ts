import { writeTable, type CsvColumn } from '../../text/csv.ts';
import type { Message } from '../message.ts';

const COLUMNS: readonly CsvColumn<Message>[] = [
  { title: 'storage', value: ({ storage }) => storage },
  { title: 'indexes', value: ({ indexes }) => indexes.join(' ') },
  { title: 'status', value: ({ status }) => status },
  { title: 'type', value: ({ type }) => type },
  { title: 'number', value: ({ number }) => number, dial: true },
  { title: 'time', value: ({ time }) => time },
  { title: 'text', value: ({ text, statusText }) => text || statusText },
  { title: 'data', value: ({ data }) => data },
  { title: 'complete', value: ({ complete }) => complete },
  { title: 'pdus', value: ({ pdus }) => pdus.join(' ') },
];

export function writeMessageTable(messages: readonly Message[], { excel = false } = {}): string {
  return writeTable(messages, COLUMNS, { excel });
}
