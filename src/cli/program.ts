import { version } from '../../package.json';
import { PalmError, toPalmError } from '../core/error.ts';
import type { Command } from './command.ts';
import { Context } from './context.ts';
import { openOutput, type Output } from './output.ts';
import { parseCommandLine } from './parse.ts';
import { resolveCommand } from './resolve.ts';
import { STDERR, writeAll } from './stdio.ts';

/** Runs one command line and ends the process with its exit code. */
export async function runProgram(root: Command, words: readonly string[]): Promise<never> {
  // Until the line is parsed, this is the best guess at how an error should be shown.
  const options = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  let out: Output | undefined;
  const fail = async (error: unknown): Promise<never> =>
    exitWith(
      toPalmError(error),
      out ?? (await openOutput({ json: options.includes('--json'), quiet: false })),
    );
  process.on('uncaughtException', (error) => void fail(error));
  // Node would exit with 0 if the work were left waiting for something that cannot happen.
  process.once('beforeExit', () => void fail(new Error('the command stopped before it had finished')));

  try {
    const resolved = await resolveCommand(root, words);
    const parsed = parseCommandLine(resolved);
    out = await openOutput(
      parsed.action === 'run' ? parsed.globals : { json: options.includes('--json'), quiet: false },
    );
    if (parsed.action === 'run') {
      const context = new Context(resolved.fullName, parsed.globals, parsed.flagged, out);
      process.exit((await resolved.command.run?.(context, parsed.input)) ?? 0);
    }
    if (parsed.action === 'version') {
      out.result({ version }, version);
    } else if (parsed.action === 'help' || resolved.command === root) {
      const { renderHelp } = await import('./help.ts');
      out.write(renderHelp(resolved.command, resolved.fullName, out.style));
    } else {
      const names = (resolved.command.commands ?? []).map(({ name }) => name).join(', ');
      throw new PalmError('usage', `a command is needed: ${names}`, {
        hint: `See \`${resolved.fullName} --help\`.`,
      });
    }
    process.exit(0);
  } catch (error) {
    return fail(error);
  }
}

function exitWith(error: PalmError, out: Output): never {
  if (error.code !== 'output-closed') out.error(error);
  if (process.env.PALM_DEBUG)
    writeAll(STDERR, `${(error.cause instanceof Error ? error.cause : error).stack}\n`);
  process.exit(error.exit);
}
