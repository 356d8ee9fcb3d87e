// What import and copy share: check everything, show or confirm the plan, carry it out, and report.
import { option, type Values } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { countEntries } from '../../core/contacts/entry.ts';
import type { Pairing } from '../../core/contacts/pairing.ts';
import { planImport, type Plan } from '../../core/contacts/plan.ts';
import { describeProblems, type Problem } from '../../core/contacts/problem.ts';
import { PalmError } from '../../core/error.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { readBook, type ReadBook } from '../../core/phone/phonebook/read.ts';
import { destinationOf, isDestructive } from '../../core/phone/phonebook/update.ts';
import { listWords } from '../../core/text/words.ts';
import { carryOut } from './carry-out.ts';
import { printChanges, tally } from './describe.ts';
import { settleProblems, SKIP_INVALID } from './files.ts';
import { IGNORE_COUNT, IGNORE_SLOTS, TRUNCATE } from './options.ts';

export const TRANSFER_OPTIONS = {
  replace: option('--replace', 'make the book equal to the source, deleting the rest'),
  ignoreSlots: IGNORE_SLOTS,
  truncate: TRUNCATE,
  skipInvalid: SKIP_INVALID,
  allowEmpty: option('--allow-empty', 'let an empty source empty the book'),
  ignoreCount: IGNORE_COUNT,
  dryRun: DRY_RUN,
  yes: YES,
};

type TransferOptions = Values<typeof TRANSFER_OPTIONS>;

export interface Transfer {
  /** The file or the book that the entries come from. */
  readonly source: string;
  readonly pairings: readonly Pairing[];
  /** The source's problems that belong to no book. */
  readonly problems: readonly Problem[];
  readonly withoutNumber: number;
}

interface BookPlan extends Omit<Plan, 'book'> {
  readonly book: ReadBook;
}

export async function transfer(
  context: Context,
  phone: Phone,
  job: Transfer,
  options: TransferOptions,
): Promise<void> {
  const plans: BookPlan[] = [];
  for (const { source, target } of job.pairings) {
    const book = await readBook(phone, target, options);
    plans.push({ ...planImport(book.entries, source, await destinationOf(phone, book), options), book });
  }
  const losses = checkPlans(context, job, plans, options);
  const planned = plans.flatMap((plan) => plan.changes);
  const books = plans.map(({ book }) => book.book);
  const endangered = planned.filter(isDestructive).length;
  if (endangered > 0 && !options.dryRun) {
    await context.confirm(
      `overwrite or delete ${countEntries(endangered)} of ${listWords(books, 'and')}`,
      options.yes,
    );
  }
  const { done, backup, failure } = await carryOut(context, phone, plans, options.dryRun);
  const unchanged = plans.reduce((sum, plan) => sum + plan.unchanged, 0);
  const counts = { ...tally(done), unchanged, ...losses, failed: planned.length - done.length };
  const told = Object.entries(counts).filter(([key, amount]) => amount > 0 || key === 'added');
  const summary = `${listWords(books, 'and')}: ${told.map(([key, amount]) => `${amount} ${key}`).join(', ')}`;
  if (options.dryRun && !context.out.json) printChanges(context.out, done);
  context.out.done(
    { dryRun: options.dryRun, books, ...counts, withoutNumber: job.withoutNumber, backup, changes: done },
    options.dryRun ? `Dry run, nothing written. ${summary}` : summary,
  );
  if (failure) throw failure;
}

/** Throws unless the options allow every loss that the plans hold. Warns of those that they do allow. */
function checkPlans(
  context: Context,
  { source, problems: general }: Transfer,
  plans: readonly BookPlan[],
  options: TransferOptions,
): { skipped: number; truncated: number } {
  const problems = [...general, ...plans.flatMap((plan) => plan.problems)];
  const cuts = plans.flatMap((plan) => plan.cuts);
  const slots = problems.some(({ message }) => /\bslot \d/.test(message))
    ? ' --ignore-slots takes any free slots.'
    : '';
  const hint = `--truncate cuts what is too long; --skip-invalid leaves these entries out.${slots}`;
  settleProblems(context, source, problems, options.skipInvalid, hint);
  for (const { book, changes, unchanged, withoutDetails } of plans) {
    const empties = changes.length > 0 && unchanged === 0 && changes.every(({ after }) => after === null);
    if (empties && !options.allowEmpty) {
      throw new PalmError(
        'bad-input',
        `${source} has nothing for ${book.book}, which would lose ${countEntries(changes.length)}`,
        {
          hint: 'If that is meant, add --allow-empty.',
        },
      );
    }
    if (withoutDetails > 0) {
      context.out.warn(
        `${book.book} has no room for the e-mail address or other details of ${countEntries(withoutDetails)}`,
      );
    }
  }
  if (cuts.length > 0) context.out.warn(`${source}: cut to fit:${describeProblems(cuts)}`);
  const entriesIn = (found: readonly Problem[]): number => new Set(found.map(({ order }) => order)).size;
  return { skipped: entriesIn(problems), truncated: entriesIn(cuts) };
}
