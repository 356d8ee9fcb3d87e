// Contact files on the command line: reading one, and writing books to one.
import { option, type Values } from '../../cli/command.ts';
import { OUTPUT_FILE } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { chooseFormat, EXCEL } from '../../cli/export-format.ts';
import { inputName, isStdout, readInput, writeOutput } from '../../cli/files.ts';
import { oneOf } from '../../cli/values.ts';
import { Collector, type ContactFile } from '../../core/contacts/collector.ts';
import { countEntries, type Book } from '../../core/contacts/entry.ts';
import {
  formatOfName,
  readContactFile,
  writeContactFile,
  WRITTEN_FORMATS,
  type WrittenFormat,
} from '../../core/contacts/formats/index.ts';
import { describeProblems, problemsError, type Problem } from '../../core/contacts/problem.ts';
import { PalmError } from '../../core/error.ts';
import { count, listWords } from '../../core/text/words.ts';

export const SKIP_INVALID = option('--skip-invalid', 'leave out the entries that have problems');

export const OUTPUT_OPTIONS = {
  output: OUTPUT_FILE,
  format: option('--format <name>', "the format (default: the file's extension, else json)", {
    choices: WRITTEN_FORMATS,
    parse: (text: string) => oneOf(WRITTEN_FORMATS)(text.replace(/^vcard$/i, 'vcf')),
  }),
  excel: EXCEL,
  pdbEncoding: option('--pdb-encoding <name>', 'the encoding of a pdb file (default: windows-1252)'),
};

export interface OutputChoice extends Omit<Values<typeof OUTPUT_OPTIONS>, 'format'> {
  readonly format: WrittenFormat;
}

export async function loadContacts(
  context: Context,
  file: string,
  { encoding, allowEmpty }: { readonly encoding?: string; readonly allowEmpty?: boolean },
): Promise<ContactFile> {
  const bytes = await readInput(context, file);
  const contacts = await readContactFile(bytes, file, encoding).catch((error: unknown) => {
    throw error instanceof PalmError ? error.within(inputName(file)) : error;
  });
  if (!contacts && !allowEmpty) {
    const hint = allowEmpty === undefined ? null : 'If that is meant, add --allow-empty.';
    throw new PalmError('bad-file', `${inputName(file)} is empty`, { hint });
  }
  if (contacts?.withoutNumber) {
    const amount = count(contacts.withoutNumber, 'contact');
    context.out.warn(`${inputName(file)}: left out ${amount} with no number to dial`);
  }
  return contacts ?? new Collector().finish();
}

/** Problems end the command, unless the user chose to do without those entries. */
export function settleProblems(
  context: Context,
  source: string,
  problems: readonly Problem[],
  skipInvalid: boolean,
  hint = 'Mend them, or add --skip-invalid to leave them out.',
): void {
  if (problems.length === 0) return;
  if (!skipInvalid) throw problemsError(source, problems, hint);
  context.out.warn(
    `${source}: left out for ${count(problems.length, 'problem')}:${describeProblems(problems)}`,
  );
}

export function chooseOutput(context: Context, input: Values<typeof OUTPUT_OPTIONS>): OutputChoice {
  const named = formatOfName(input.output ?? '');
  const byName = WRITTEN_FORMATS.find((format) => format === named);
  return { ...input, format: chooseFormat(context, input, byName) };
}

/** Writes the books and, where they went to a file, says so. `extra` adds keys to that result. */
export async function saveBooks(
  context: Context,
  books: readonly Book[],
  choice: OutputChoice,
  extra: object,
): Promise<void> {
  const { output, format } = choice;
  writeOutput(context, output, await writeContactFile(books, format, choice));
  if (isStdout(output)) return;
  const counts = books.map(({ book, entries }) => ({ book, entries: entries.length }));
  const entries = counts.reduce((sum, book) => sum + book.entries, 0);
  const names = listWords(
    books.map(({ book }) => book),
    'and',
  );
  context.out.done(
    { file: output, format, entries, books: counts, ...extra },
    `Wrote ${countEntries(entries)} of ${names} to ${output}`,
  );
}
