import { defineBody, option } from '../../cli/command.ts';
import { connect } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { attend } from '../../core/serial/controls.ts';
import type { Port } from '../../core/serial/port.ts';
import { untilAborted } from '../../core/timing.ts';
import { harmlessText } from './reception.ts';
import { LINE_ENDS } from './sending.ts';

/** Ctrl-], as in telnet. */
const QUIT = '\x1d';
/** Node puts the terminal back when it exits, but these would end it without an exit. */
const FATAL_SIGNALS = ['SIGHUP', 'SIGQUIT'] as const;

interface Manner {
  readonly echo: boolean;
  readonly eol: keyof typeof LINE_ENDS;
  readonly raw: boolean;
}

export default defineBody({
  description: 'Every key goes to the port, Ctrl-C and Ctrl-Z too. Ctrl-] leaves.',
  options: {
    echo: option('--echo', 'show what is typed, where the far end does not'),
    eol: option('--eol <end>', 'what Enter sends', { choices: ['cr', 'lf', 'crlf'], default: 'cr' }),
    raw: option('--raw', "let the far end's escape sequences drive this terminal"),
  },
  examples: [{ about: 'Type AT commands', command: 'palm srm term', untested: 'needs a terminal' }],
  async run(context, manner) {
    const { out } = context;
    if (!context.interactive || out.json) {
      throw new PalmError(
        'usage',
        out.json ? 'a terminal session has no JSON' : 'this command needs a terminal',
        {
          hint: 'In a script, use `palm srm send`, `palm srm recv` or `palm at`.',
        },
      );
    }
    const port = await context.withProgress('Opening the port', (progress) => connect(context, progress));
    try {
      await converse(context, port, manner);
    } finally {
      process.stdin.setRawMode(false).pause();
      // Colours off and the cursor shown, whatever the far end left.
      out.write(manner.raw && out.isTerminal ? '\x1b[0m\x1b[?25h\n' : '\n');
      await port.close();
    }
  },
});

async function converse({ out, signal }: Context, port: Port, { echo, eol, raw }: Manner): Promise<void> {
  const harmless = harmlessText();
  const show = (bytes: Buffer): void => out.write(raw ? bytes : harmless(bytes));
  const left = new Promise<void>((resolve, reject) => {
    for (const name of FATAL_SIGNALS)
      process.once(name, () => reject(new PalmError('terminated', 'terminated')));
    // Only now that no signal can leave it so.
    process.stdin.setRawMode(true);
    out.note(`Connected to ${port.name}. Ctrl-] leaves.`);
    process.stdin.on('end', resolve).on('error', () => resolve());
    process.stdin.on('data', (chunk: Buffer) => {
      const [keys = '', afterQuit] = chunk.toString('latin1').split(QUIT);
      if (echo) show(Buffer.from(keys.replaceAll('\r', '\n'), 'latin1'));
      if (keys !== '') port.write(Buffer.from(keys.replaceAll('\r', LINE_ENDS[eol]), 'latin1')).catch(reject);
      // The last keys get their turn to be written, but a port that is held back cannot keep the user.
      if (afterQuit !== undefined) setImmediate(resolve);
    });
  });
  await Promise.race([left, untilAborted(attend(port, signal, show))]);
}
