import path from 'node:path';
import { defineBody, option } from '../../cli/command.ts';
import { OUTPUT_FILE } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { chooseFormat, EXCEL } from '../../cli/export-format.ts';
import { isStdout, writeOutput } from '../../cli/files.ts';
import { asSync } from '../../cli/launch.ts';
import type { Message } from '../../core/sms/message.ts';
import { count } from '../../core/text/words.ts';
import { FILTER_OPTIONS, listFiltered } from './selection.ts';

const FORMATS = ['json', 'csv', 'mbox'] as const;

async function render(
  format: (typeof FORMATS)[number],
  messages: readonly Message[],
  excel: boolean,
): Promise<string> {
  if (format === 'csv')
    return (await import('../../core/sms/files/csv.ts')).writeMessageTable(messages, { excel });
  if (format === 'mbox') return (await import('../../core/sms/files/mbox.ts')).writeMbox(messages);
  return (await import('../../core/sms/files/archive.ts')).writeArchive(messages);
}

export default defineBody({
  description: 'The file is replaced atomically and is private to you. Only JSON can be imported.',
  options: {
    output: OUTPUT_FILE,
    format: option('--format <name>', "the format (default: the file's extension, else json)", {
      choices: FORMATS,
    }),
    excel: EXCEL,
    ...FILTER_OPTIONS,
    ignoreCount: option('--ignore-count', 'go on when the phone counts more messages than it gives'),
  },
  examples: [
    { about: 'Back the messages up', command: 'palm sms export -o messages.json' },
    { about: 'Make a mailbox for a mail program', command: 'palm sms export -o sms.mbox' },
  ],
  async run(context, input) {
    const { output, excel } = input;
    const extension = path.extname(output ?? '').toLowerCase();
    const byName = FORMATS.find((name) => `.${name}` === extension);
    const format = chooseFormat(context, input, byName);
    const messages = await asSync(
      context,
      { kind: 'messages', direction: 'export', file: output },
      async () => {
        const found = await withPhone(context, 'Exporting messages', (phone) =>
          listFiltered(phone, input, { strict: !input.ignoreCount }),
        );
        const listed = found.map(({ message }) => message);
        writeOutput(context, output, await render(format, listed, excel));
        return listed;
      },
    );
    if (isStdout(output)) return;
    context.out.done(
      { file: output, format, messages: messages.length },
      `Wrote ${count(messages.length, 'message')} to ${output}`,
    );
  },
});
