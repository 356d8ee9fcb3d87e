// What holds for every command. It runs in this process, with no port named and no device to be seen.
import { execFileSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { Context } from '../../src/cli/context.ts';
import { GLOBAL_OPTIONS, INFORMATION_OPTIONS } from '../../src/cli/global-options.ts';
import { renderHelp } from '../../src/cli/help.ts';
import { openOutput } from '../../src/cli/output.ts';
import { parseCommandLine } from '../../src/cli/parse.ts';
import { resolveCommand } from '../../src/cli/resolve.ts';
import { PLAIN } from '../../src/cli/style.ts';
import { walkCommands } from '../../src/cli/tree.ts';
import { wrap, wrapShell } from '../../src/cli/wrap.ts';
import { PALM } from '../../src/commands/index.ts';
import { PalmError, toPalmError } from '../../src/core/error.ts';
import { tempDir } from '../support/files.ts';

vi.mock('../../src/core/system/serial-binding.ts', () => ({
  loadSerialBinding: () => Promise.reject(new PalmError('port-unsupported', 'no device is opened here')),
}));
vi.mock('../../src/core/system/pty.ts', () => ({
  openPseudoTerminal: () => Promise.reject(new PalmError('port-unsupported', 'no device is made here')),
}));
vi.mock('../../src/cli/stdio.ts', async (original) => ({
  ...(await original()),
  isTerminal: () => false,
  writeAll: () => true,
}));
// Each reader gets an empty stdin of its own.
vi.spyOn(process, 'stdin', 'get').mockImplementation(() => Readable.from([]));
// Signals are the test runner's. What would wait for one is cancelled shortly.
vi.mock('../../src/cli/cancel.ts', () => ({
  abortOnSignals: (controller) =>
    setTimeout(() => controller.abort(new PalmError('cancelled', 'cancelled')), 100),
}));

const COMMANDS = await walkCommands(PALM);
const NONSENSE = [
  '',
  ' ',
  '-1',
  '1e999',
  '9'.repeat(30),
  '__proto__',
  'constructor',
  '"\r\x1a',
  '%(\\',
  '💥',
];

const flagsOf = ({ syntax }) => syntax.match(/(?<![\w<|-])--?[\w-]+/g);

/** The error that a command line ends in, or null. */
async function failureOf(words, { run = true } = {}) {
  try {
    const resolved = await resolveCommand(PALM, words);
    const parsed = parseCommandLine(resolved);
    if (!run || parsed.action !== 'run') return null;
    const out = await openOutput(parsed.globals);
    await resolved.command.run(
      new Context(resolved.fullName, parsed.globals, parsed.flagged, out),
      parsed.input,
    );
    return null;
  } catch (error) {
    return toPalmError(error);
  }
}

/** The shortest line that a command accepts, with `text` for the argument `key`. */
function lineOf({ command, fullName }, key?, text?) {
  const accepted = ({ choices, parse = String }) =>
    choices?.[0] ??
    ['1', '5550100', '00101', '1s', 'SM:1', 'SM', 'sms', '-70', '3F00', 'tel:1', 'a'].find((sample) => {
      try {
        return (parse(sample), true);
      } catch {
        return false;
      }
    }) ??
    '1';
  const declared = Object.entries(command.arguments ?? {});
  const wanted = declared.findLastIndex(([name, { syntax }]) => name === key || syntax.startsWith('<'));
  const required = Object.values(command.options ?? {}).filter((each) => each.required);
  return [
    ...fullName.split(' ').slice(1),
    ...required.flatMap((each) => [flagsOf(each).at(-1), accepted(each)]),
    ...declared.slice(0, wanted + 1).map(([name, each]) => (name === key ? text : accepted(each))),
  ];
}

beforeEach(() => {
  process.chdir(tempDir());
  process.env.PALM_SYSROOT = tempDir();
});

describe.each(COMMANDS)('$fullName', (named) => {
  const { command, fullName } = named;
  const names = fullName.split(' ').slice(1);
  const options = Object.values(command.options ?? {});
  const positionals = Object.entries(command.arguments ?? {});

  test('has help that fits 80 columns, with an example', async () => {
    expect(parseCommandLine(await resolveCommand(PALM, [...names, '--help'])).action).toBe('help');
    expect(Boolean(command.run) || command.commands.length > 0, 'it does something').toBe(true);
    expect(command.summary).toMatch(/^[A-Z].*[^.]$/);
    const call = new RegExp(`palm (\\S+ )*?(${names.at(-1) ?? ''}|${command.alias})`);
    expect(command.examples.filter((example) => call.test(example.command))).not.toEqual([]);
    const lines = renderHelp(command, fullName, PLAIN).split('\n');
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });

  test('is worded like the others', () => {
    expect(command.summary).not.toMatch(/^(Read or set|Get) /);
    expect(['remove', 'rm', 'ls']).not.toContain(command.name);
    if (command.name === 'delete') expect(options.flatMap(flagsOf)).toContain('--dry-run');
    for (const { description } of [...options, ...positionals.map(([, each]) => each)])
      expect(description, 'a default goes in brackets').not.toMatch(/; else /);
  });

  test('gives no name or flag two meanings', () => {
    const flags = [...options, ...Object.values({ ...GLOBAL_OPTIONS, ...INFORMATION_OPTIONS })].flatMap(
      flagsOf,
    );
    const commands = (command.commands ?? []).flatMap(({ name, alias }) => (alias ? [name, alias] : [name]));
    const all = [...flags, ...commands];
    expect(all.filter((word, index) => all.indexOf(word) !== index)).toEqual([]);
  });

  test('answers bad usage with exit 2 and a message', async () => {
    const line = lineOf(named);
    const isVariadic = positionals.some(([, { syntax }]) => syntax.includes('...'));
    const cases = [
      [[...line, '--no-such-flag'], /--no-such-flag|a command/],
      ...(isVariadic ? [] : [[[...line, ...'abcdefgh'], /too many arguments|unknown command/]]),
      ...(positionals[0]?.[1].syntax.startsWith('<') ? [[names, /missing required|required option/]] : []),
      ...options
        .filter(({ syntax }) => syntax.includes('<'))
        .map((each) => [[...line, flagsOf(each).at(-1)], /argument missing/]),
      ...options
        .filter(({ choices, parse }) => choices && !parse)
        .map((each) => [[...line, flagsOf(each).at(-1), 'no-such-value'], /no-such-value/]),
    ];
    for (const [words, message] of cases) {
      const failure = await failureOf(words, { run: false });
      expect({ words, exit: failure?.exit, message: failure?.message }).toEqual({
        words,
        exit: 2,
        message: expect.stringMatching(message),
      });
    }
  });

  if (options.length + positionals.length === 0) return;
  test('never meets nonsense with a crash', async () => {
    for (const text of NONSENSE) {
      const lines = [
        ...positionals.map(([key]) => lineOf(named, key, text)),
        ...options
          .filter(({ syntax }) => syntax.includes('<'))
          .map((each) => [...lineOf(named), `${flagsOf(each).at(-1)}=${text}`]),
      ];
      for (const words of lines) {
        const refusal = await failureOf(words, { run: false });
        if (refusal) expect.soft(refusal.exit, `${JSON.stringify(words)}: ${refusal.message}`).toBe(2);
        else expect.soft((await failureOf(words))?.code, JSON.stringify(words)).not.toBe('internal');
      }
    }
  });
});

test('the examples that cannot be run here at least parse', async () => {
  const unrun = COMMANDS.flatMap(({ command }) => command.examples.filter(({ untested }) => untested));
  // Each call of palm, up to an operator. One that holds a substitution is left out.
  const calls = unrun.flatMap(({ command }) => [
    ...command.matchAll(/\bpalm((?: (?:'[^']*'|"[^"$]*"|[^\s'"$&|;<>)]+))+)(?= *(?:[&|;<>)]|$))/g),
  ]);
  expect(calls.length).toBeGreaterThan(unrun.length / 2);
  for (const [call, rest] of calls) {
    const words = rest.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^['"]|['"]$/g, ''));
    expect.soft((await failureOf(words, { run: false }))?.message, call).toBeUndefined();
  }
});

describe('wrapping', () => {
  test('leaves every example the same to the shell', () => {
    const examples = COMMANDS.flatMap(({ command }) => command.examples.map((example) => example.command));
    // bash prints a function in a form of its own, without running it.
    const parsed = (lines) =>
      execFileSync('bash', { input: `examples() {\n${lines.join('\n')}\n}; declare -f examples` }).toString();
    const wrapped = examples.flatMap((line) => wrapShell(line, 68));
    expect(wrapped.length).toBeGreaterThan(examples.length);
    expect(parsed(wrapped)).toBe(parsed(examples));
  });

  test('fills across a line break inside a sentence, and keeps the others', () => {
    const description = 'One\nsentence.\nA list:\n  first\n  second\nThe end.';
    expect(renderHelp({ ...PALM, description }, 'palm', PLAIN)).toContain(
      '\nOne sentence.\nA list:\n  first\n  second\nThe end.\n',
    );
  });

  test('keeps a quoted command, and a default, on one line', () => {
    expect(wrap('See `palm date formats` now (default: iso)', 20)).toEqual([
      'See',
      '`palm date formats`',
      'now (default: iso)',
    ]);
  });
});
