// Runs the examples of the help, the README and the recipes through a real shell and the built command.
import { readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { walkCommands } from '../../src/cli/tree.ts';
import { PALM } from '../../src/commands/index.ts';
import { ROOT, tempFile } from '../support/files.ts';
import { requirePeer, run } from '../support/run.ts';
import { GUARD, sandbox } from '../support/sandbox.ts';

const COMMANDS = (await walkCommands(PALM)).map(({ command, fullName }) => ({
  fullName,
  calls: [command.name, command.alias ?? []]
    .flat()
    .map((name) => [...fullName.split(' ').slice(1, -1), name].join(' ')),
  isGroup: !command.run,
  lines: command.examples.filter(({ untested }) => !untested).map((example) => example.command),
}));

const SCRIPT_OF = {
  sh: (text) => text,
  bash: (text) => text,
  shell: (text) => text,
  console: (text) => [...text.matchAll(/^\$ ((?:.*\\\n)*.*)/gm)].map(([, line]) => line).join('\n'),
  crontab: (text) => [...text.matchAll(/^[\d*]\S*(?: +\S+){4} +(.*)/gm)].map(([, line]) => line).join('\n'),
};

/** The shell blocks of a page, but for those after `<!-- not run: why -->`. */
function scriptsIn(markdown) {
  return [...markdown.matchAll(/(<!-- not run: \S.* -->\s*)?^```(\w*)\n([^]*?)^```$/gm)]
    .filter(([, skipped, language]) => !skipped && language in SCRIPT_OF)
    .map(([, , language, text]) => SCRIPT_OF[language](text));
}

describe('the sandbox', () => {
  test('refuses to open what is not a pseudo-terminal', async () => {
    const [device, refusals] = [tempFile('device', ''), tempFile('refusals')];
    const open = `require('serialport').SerialPort.binding.open({ path: '${device}', baudRate: 9600 })`;
    await run(process.execPath, ['-r', GUARD, '-e', open], {
      cwd: ROOT,
      env: { PALM_TEST_REFUSALS: refusals },
    });
    expect(readFileSync(refusals, 'utf8')).toBe(`${device}\n`);
  });

  test('refuses a connection, even where the script hides the failure', async () => {
    const server = net.createServer((socket) => socket.destroy());
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const script = `palm at AT -p tcp://127.0.0.1:${server.address().port} || true`;
    await expect(sandbox().run(script)).rejects.toThrow('tried to open port');
  });

  test('shows palm no devices', async () => {
    expect((await sandbox().run('palm srm list --json')).stdout).toBe('[]\n');
  });
});

describe.concurrent('examples', () => {
  test.for(['README.md', 'docs/recipes.md'])('of %s run in order', async (page, context) => {
    requirePeer(context, 'jq');
    const scripts = scriptsIn(readFileSync(path.join(ROOT, page), 'utf8'));
    context.expect(scripts).not.toEqual([]);
    const folder = sandbox();
    for (const script of scripts) {
      const { code, stderr } = await folder.run(script);
      context.expect(code, `${script}\n${stderr}`).toBe(0);
    }
  });

  test.for(COMMANDS.filter(({ lines }) => lines.length > 0))(
    'of $fullName run',
    async ({ lines }, context) => {
      if (lines.some((line) => /\bjq\b/.test(line))) requirePeer(context, 'jq');
      const folder = sandbox();
      for (const line of lines) {
        // An example may build on those before it, or else must work on its own.
        let outcome = await folder.run(line);
        if (outcome.code !== 0) outcome = await sandbox().run(line);
        context.expect.soft(outcome.code, `${line}\n${outcome.stderr}`).toBe(0);
      }
    },
  );

  test.for(COMMANDS.filter(({ isGroup }) => !isGroup))('$fullName honours --json', async (each, context) => {
    const line = each.lines.join('\n');
    if (!each.calls.some((call) => line.includes(` ${call}`)))
      context.skip('none of its examples can run here');
    const folder = sandbox({ jsonFor: each.calls });
    await folder.run(line);
    const { code, stdout, stderr } = folder.json();
    // With 1, the answer is "no".
    context.expect(['0', '1'], `${line}\n${stderr}`).toContain(code);
    context.expect(stdout, line).toMatch(/^[[{].*\n/);
    for (const text of `${stdout}${stderr}`.trimEnd().split('\n')) {
      context.expect(() => JSON.parse(text), `${line}\n${text}`).not.toThrow();
    }
  });
});
