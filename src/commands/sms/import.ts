import { argument, defineBody } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { inputName, readInput } from '../../cli/files.ts';
import { asSync } from '../../cli/launch.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { place, planRestore } from '../../core/phone/messages/restore.ts';
import { readArchive } from '../../core/sms/files/archive.ts';
import { decodeText } from '../../core/text/decode.ts';
import { count } from '../../core/text/words.ts';
import { storeOption } from './selection.ts';

async function importFile(
  context: Context,
  file: string,
  storage: string | null,
  dryRun: boolean,
): Promise<void> {
  const messages = await decodeText(await readInput(context, file))
    .then(readArchive)
    .catch((error: unknown) => Promise.reject(toPalmError(error).within(inputName(file))));
  const { plan, imported, failure } = await withPhone(context, 'Importing messages', async (phone) => {
    const plan = await planRestore(phone, messages, storage);
    const total = plan.placements.length;
    let imported = dryRun ? total : 0;
    try {
      for (const placement of dryRun ? [] : plan.placements) {
        phone.progress({ stage: `Writing ${placement.storage}`, done: imported, total });
        await place(phone, placement);
        imported++;
      }
    } catch (error) {
      if (imported === 0) throw error;
      return { plan, imported, failure: toPalmError(error) };
    }
    return { plan, imported, failure: null };
  });
  const { present, skipped, placements } = plan;
  if (skipped > 0)
    context.out.warn(
      `passed over ${count(skipped, 'report or broken PDU', 'reports or broken PDUs')}, which phones do not take`,
    );
  const sentence = `${dryRun ? 'Would import' : 'Imported'} ${count(imported, 'message')}`;
  context.out.done(
    { dryRun, imported, present, skipped },
    `${sentence}${present > 0 ? `; ${present} already there` : ''}`,
  );
  if (!failure) return;
  throw new PalmError(
    failure.exit >= 130 ? failure.code : 'partial',
    `stopped after ${imported} of ${placements.length}: ${failure.message}`,
    {
      device: failure.device,
      hint: 'Run the import again to write the rest.',
    },
  );
}

export default defineBody({
  description:
    'Takes what `palm sms export` or `palm sms list --json` wrote. Messages that the ' +
    'phone holds already are passed over, so an import can be run again. Nothing is sent.',
  arguments: { file: argument('<file>', 'the JSON file, or - for stdin', { complete: 'file' }) },
  options: { storage: storeOption('the store to write to (default: where each came from)'), dryRun: DRY_RUN },
  examples: [
    {
      about: 'Back up, empty the phone, and restore',
      command: 'palm sms export -o all.json && palm sms delete --all -y && palm sms import all.json',
    },
  ],
  run(context, { file, storage = null, dryRun }) {
    const work = (): Promise<void> => importFile(context, file, storage, dryRun);
    return dryRun ? work() : asSync(context, { kind: 'messages', direction: 'import', file }, work);
  },
});
