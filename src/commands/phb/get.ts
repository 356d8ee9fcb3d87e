import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { readEntry } from '../../core/phone/phonebook/read.ts';
import { DETAIL_KEYS, DETAIL_LABELS } from './describe.ts';
import { BOOK, INDEX } from './options.ts';

export default defineBody({
  arguments: { index: INDEX },
  options: { book: BOOK },
  examples: [{ about: "Show the first entry of the phone's memory", command: 'palm phb get 1 --book ME' }],
  run: (context, { book, index }) => showEntry(context, book, index),
});

export async function showEntry(context: Context, book: string, index: number): Promise<void> {
  const entry = await withPhone(context, 'Phone book', (phone) => readEntry(phone, book, index));
  context.out.record(entry, [
    ['Book', book],
    ['Index', index],
    ['Name', entry.name],
    ['Number', entry.number],
    ...DETAIL_KEYS.filter((key) => entry[key]).map((key) => [DETAIL_LABELS[key], entry[key]] as const),
  ]);
}
