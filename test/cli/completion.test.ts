import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { spawn } from '@lydell/node-pty';
import { describe, expect, onTestFinished, test } from 'vitest';
import { walkCommands } from '../../src/cli/tree.ts';
import { suggest } from '../../src/commands/completion/suggest.ts';
import { PALM } from '../../src/commands/index.ts';
import { tempDir } from '../support/files.ts';
import { eventually, PALM_BIN, requirePeer, testEnv } from '../support/run.ts';

const offered = async (...words) => (await suggest(PALM, words)).values.map(({ value }) => value);

function keepProfiles(...names) {
  const book = { format: 'palm-profiles', version: 1, profiles: names.map((name) => ({ name })) };
  writeFileSync(path.join(process.env.PALM_HOME, 'profiles.json'), JSON.stringify(book));
}

describe('suggestions', () => {
  test('cover every command, alias, option and fixed value', async () => {
    for (const { command, fullName } of await walkCommands(PALM)) {
      const words = fullName.split(' ').slice(1);
      const names = (command.commands ?? []).flatMap(({ name, alias }) => (alias ? [name, alias] : [name]));
      expect(await offered(...words, ''), fullName).toEqual(expect.arrayContaining(names));
      for (const { syntax, choices } of Object.values(command.options ?? {})) {
        const [flag] = /--[\w-]+/.exec(syntax);
        expect(await offered(...words, '--'), fullName).toContain(flag);
        if (choices) expect(await offered(...words, flag, '')).toEqual(expect.arrayContaining([...choices]));
      }
    }
  });

  test.each([
    [['-qp', 'virtual', 'contacts', 'exp'], ['export']],
    [['help', 'phb', 'exp'], ['export']],
    [['--charset', 'uc'], ['UCS2']],
    [['--parity=o'], ['--parity=odd']],
    [['-V'], ['-V']],
    [['snd', 'mute', '--timeout', '5s', 'of'], ['off']],
    [['snd', 'mute', 'on', ''], []],
    [['sms', 'send', '--', '--dry'], []],
    [['date', '-05'], []],
    [['nonsense', ''], []],
    [['--port', 'v'], ['virtual']],
  ])('after %j are %j', async (words, expected) => {
    expect(await offered(...words)).toEqual(expected);
  });

  test('leave out a name with control characters, and a damaged file of profiles', async () => {
    keepProfiles('lab', 'la\x1b[2Jb', 'la\nb');
    expect(await offered('cnc', 'use', 'la')).toEqual(['lab']);
    writeFileSync(path.join(process.env.PALM_HOME, 'profiles.json'), '{');
    expect(await offered('--profile', '')).toEqual([]);
  });
});

const SHELLS = {
  bash: ['--norc', 'eval "$(palm completion bash)"'],
  zsh: ['-f', 'autoload -U compinit; compinit -uD; eval "$(palm completion zsh)"'],
  'zsh from fpath': [
    '-f',
    'palm completion zsh > bin/_palm; fpath+=($PWD/bin); autoload -U compinit; compinit -uD',
  ],
  fish: ['--no-config', 'set fish_autosuggestion_enabled 0; palm completion fish | source'],
};

/** What is typed, and the arguments that palm then gets. */
const TYPED = [
  ['conta\texp\t--form\tv\t', 'contacts|export|--format|vcf'],
  ['-p tcp://host:1 --parity=o\t', '-p|tcp://host:1|--parity=odd'],
  ['cnc use bo\t', "cnc|use|bo's $(lab)"],
  ['--profile site:n\t', '--profile|site:north'],
  ["--profile 'my l\t", '--profile|my lab'],
  ['--profile my\\ l\t', '--profile|my lab'],
  ['phb import old\t', 'phb|import|old sim.json'],
  ['--trace=old\t', '--trace=old sim.json'],
  ['sms send old\t', 'sms|send|old'],
];

test.for(Object.keys(SHELLS))('Tab completes in %s', async (name, context) => {
  const [shell] = name.split(' ');
  requirePeer(context, shell);
  const [flag, setUp] = SHELLS[name];
  const folder = tempDir();
  const log = path.join(folder, 'log');
  mkdirSync(path.join(folder, 'bin'));
  const recorder = `#!/bin/sh
    [ "$1" = completion ] && exec "${process.execPath}" "${PALM_BIN}" "$@"
    IFS='|'; printf '%s\\n' "$*" >> "${log}"`;
  writeFileSync(path.join(folder, 'bin/palm'), recorder, { mode: 0o755 });
  writeFileSync(path.join(folder, 'old sim.json'), '');
  writeFileSync(log, '');
  keepProfiles("bo's $(lab)", 'site:north', 'my lab');

  const env = testEnv({ TERM: 'dumb', PATH: `${folder}/bin:${process.env.PATH}` });
  const terminal = spawn(shell, [flag], { cols: 200, cwd: folder, env });
  onTestFinished(() => terminal.kill('SIGKILL'));
  const calls = () => readFileSync(log, 'utf8').split('\n').slice(0, -1);
  const typed = name === shell ? TYPED : TYPED.slice(0, 1);
  terminal.write(`${setUp}; palm ready\r`);
  for (const [index, [keys]] of typed.entries()) {
    await eventually(() => calls().length > index, `the line before ${keys}`);
    terminal.write(`palm ${keys}\r`);
  }
  await eventually(() => calls().length > typed.length, 'the last line');
  expect(calls().slice(1)).toEqual(typed.map(([, words]) => words));
});
