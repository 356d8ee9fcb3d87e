import { argument, defineBody } from '../../cli/command.ts';
import { FILE_ENCODING } from '../../cli/common-options.ts';
import { inputName } from '../../cli/files.ts';
import { allProblems, toBook } from '../../core/contacts/collector.ts';
import {
  chooseOutput,
  loadContacts,
  OUTPUT_OPTIONS,
  saveBooks,
  settleProblems,
  SKIP_INVALID,
} from './files.ts';

export default defineBody({
  description:
    'Needs no phone. Reads JSON, CSV, vCard, AddressDB.pdb and Gammu backups, telling them apart by their content.',
  arguments: { file: argument('<file>', 'the file to read, or - for stdin', { complete: 'file' }) },
  options: { ...OUTPUT_OPTIONS, encoding: FILE_ENCODING, skipInvalid: SKIP_INVALID },
  examples: [
    {
      about: 'Turn a table into vCards',
      command: "echo 'Ada Moss;+44 7700 900123' | palm phb convert - -o ada.vcf",
    },
    { about: 'Make an Address Book for a Palm', command: 'palm phb convert ada.vcf -o AddressDB.pdb' },
    { about: 'Open one in Excel', command: 'palm phb convert AddressDB.pdb --excel -o ada.csv' },
  ],
  async run(context, input) {
    const choice = chooseOutput(context, input);
    const file = await loadContacts(context, input.file, input);
    const { books, withoutNumber } = file;
    const skipped = allProblems(file);
    settleProblems(context, inputName(input.file), skipped, input.skipInvalid);
    await saveBooks(context, books.map(toBook), choice, { withoutNumber, skipped: skipped.length });
  },
});
