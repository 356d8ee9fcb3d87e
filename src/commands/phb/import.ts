import { argument, defineBody, option } from '../../cli/command.ts';
import { FILE_ENCODING } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { inputName } from '../../cli/files.ts';
import { asSync } from '../../cli/launch.ts';
import type { Output } from '../../cli/output.ts';
import { bookKind } from '../../core/contacts/books.ts';
import { pairBooks, type Pairing } from '../../core/contacts/pairing.ts';
import { checkWritable } from '../../core/phone/phonebook/write.ts';
import { listWords } from '../../core/text/words.ts';
import { loadContacts } from './files.ts';
import { BOOK_LIST, FROM_BOOK } from './options.ts';
import { syncParams } from './sync.ts';
import { transfer, TRANSFER_OPTIONS } from './transfer.ts';

export default defineBody({
  description:
    'Adds what the book lacks, and never duplicates or removes. Reads JSON, CSV, vCard, AddressDB.pdb and Gammu backups. The whole file is checked before the first write. After an interruption, run it again to finish.',
  arguments: { file: argument('<file>', 'the file to read, or - for stdin', { complete: 'file' }) },
  options: {
    book: option(
      '-b, --book <books>',
      'the books to write (default: those that the file names, else SM)',
      BOOK_LIST,
    ),
    from: FROM_BOOK,
    encoding: FILE_ENCODING,
    ...TRANSFER_OPTIONS,
  },
  examples: [
    { about: 'Add the rows of a table', command: "echo 'Noor Vale,+44 7700 900321' | palm phb import -" },
    {
      about: 'See what a restore would do',
      command: 'palm phb export -o sim.json && palm phb import sim.json --replace -n',
    },
    { about: 'Restore a backup exactly', command: 'palm phb import sim.json --replace --yes' },
  ],
  async run(context, input) {
    const importFile = async (): Promise<void> => {
      const file = await loadContacts(context, input.file, input);
      const paired = pairBooks(file, input);
      const pairings = Array.isArray(input.book) ? paired : withoutReadOnly(context.out, paired);
      for (const { target } of pairings) checkWritable(target);
      const job = { ...file, source: inputName(input.file), pairings };
      await withPhone(context, 'Importing', (phone) => transfer(context, phone, job, input));
    };
    await (input.dryRun
      ? importFile()
      : asSync(context, syncParams('import', input.file, input.book), importFile));
  },
});

/** A backup of all books holds call lists too, which cannot go back. */
function withoutReadOnly(out: Output, pairings: readonly Pairing[]): readonly Pairing[] {
  const readOnly = pairings.map(({ target }) => target).filter((book) => !bookKind(book).writable);
  if (readOnly.length === 0 || readOnly.length === pairings.length) return pairings;
  out.note(`Passing over ${listWords(readOnly, 'and')}, which cannot be written.`);
  return pairings.filter(({ target }) => !readOnly.includes(target));
}
