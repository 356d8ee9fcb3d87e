import { argument, defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { failureOf, parseRawCommands, sendRaw, unlockIfAsked, type RawResult } from '../../core/phone/raw.ts';

export default defineBody({
  description:
    'Prints each reply with its final line, and stops at the first command that fails.\n' +
    'The leading AT may be left out. After AT+CMGS or AT+CMGW, give the PDU as the next command.\n' +
    'A script has one command a line; blank lines, and lines that begin with "# ", are skipped.',
  arguments: { commands: argument('[commands...]', 'the commands, one an argument') },
  options: {
    file: option('-f, --file <file>', 'run the commands of this script, or of stdin with -', {
      complete: 'file',
    }),
    keepGoing: option('-k, --keep-going', 'carry on after a command fails'),
  },
  examples: [
    { about: 'Ask for the model and the signal', command: 'palm at AT+CGMM AT+CSQ' },
    { about: 'Run a script', command: "printf '# Who is this?\\nATI\\nAT+CIMI\\n' | palm at -f -" },
  ],
  async run(context, { commands, file, keepGoing }) {
    const script = parseRawCommands([
      ...commands,
      ...(file === undefined ? [] : await readScript(context, file)),
    ]);
    if (script.length === 0)
      throw new PalmError('usage', 'no command was given', { hint: 'See `palm at --help`.' });
    const { out } = context;
    const results: RawResult[] = [];
    try {
      await withPhone(context, 'Sending commands', async (phone) => {
        await unlockIfAsked(phone);
        for (const command of script) {
          const result = await sendRaw(phone, command);
          results.push(result);
          if (!out.json) out.text([...result.lines, result.final].join('\n'));
          if (!result.ok && !keepGoing) break;
        }
      });
    } finally {
      if (out.json && results.length > 0) out.result(results, '');
    }
    const failed = results.find(({ ok }) => !ok);
    if (failed) throw failureOf(failed);
  },
});

async function readScript(context: Context, file: string): Promise<string[]> {
  const { readInput } = await import('../../cli/files.ts');
  const { decodeText } = await import('../../core/text/decode.ts');
  const lines = (await decodeText(await readInput(context, file, 1024 * 1024))).split(/[\r\n]+/);
  // A # with no space after it begins one of Telit's commands.
  return lines.map((line) => line.trim()).filter((line) => line !== '' && !/^#(\s|#|!|$)/.test(line));
}
