import { expect, test } from 'vitest';
import { farEnd, loopbackServer } from '../support/line.ts';
import { eventually, palm } from '../support/run.ts';
import { shellOnTerminal } from '../support/terminal.ts';

/** The shell prints the terminal's settings before and after, and palm's process id. */
async function term(far, words = '') {
  const script = `stty -g; sh -c 'echo "pid $$"; exec "$@"' sh "$@" srm term -p ${far.port} ${words}; echo "exit $?"; stty -g; echo end; read _`;
  const terminal = shellOnTerminal(script);
  await terminal.waitFor(/Connected/);
  async function ended() {
    const [, before, code, after] = await terminal.waitFor(/^(\S+)\n[^]*exit (\d+)\s+(\S+)\s+end/);
    expect(after).toBe(before);
    return Number(code);
  }
  return { ...terminal, ended, pid: Number(/pid (\d+)/.exec(terminal.text())[1]) };
}

test('keys go to the port as typed, and the far end cannot drive the terminal', async () => {
  const far = await farEnd();
  const terminal = await term(far, '--eol crlf');
  terminal.type('AT\r\x03\x1a');
  await eventually(() => far.heard().length >= 6);
  far.say('\x1b]0;title\x07OK\r\n');
  await terminal.waitFor(/OK/);
  terminal.type('!\x1dunsent');
  expect(await terminal.ended()).toBe(0);
  await eventually(() => far.heard().includes('!'));
  expect(far.heard().toString()).toBe('AT\r\n\x03\x1a!');
  expect(terminal.text()).not.toMatch(/[\x1b\x07]/);
});

test.each([
  ['a lost link', 3],
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 143],
  ['SIGQUIT', 143],
])('the terminal is restored after %s', async (cause, code) => {
  let client;
  const terminal = await term({
    port: `tcp://127.0.0.1:${await loopbackServer((socket) => (client = socket))}`,
  });
  if (cause.startsWith('SIG')) process.kill(terminal.pid, cause);
  else (await eventually(() => client)).end();
  expect(await terminal.ended()).toBe(code);
});

test('off a terminal it is refused', async () => {
  expect(await palm(['srm', 'term', '-p', 'virtual'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('needs a terminal'),
  });
});
