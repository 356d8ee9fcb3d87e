import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SERVICES } from '../../src/core/virtual/services/index.ts';
import { fixture, tempFile } from '../support/files.ts';
import { palm, startPalm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const level = async (port) => (await palm(['-p', port, 'at', 'AT+CFUN?'])).stdout.split('\n')[0];

test('each state file keeps its own phone between runs, until it is reset', async () => {
  const other = `virtual:${tempFile('phone.json', '')}`;
  await palm(['-p', other, 'at', 'AT+CFUN=4']);
  expect([await level(other), await level('virtual')]).toEqual(['+CFUN: 4', '+CFUN: 1']);
  expect((await palm(['virtual', 'reset', '-p', other])).code).toBe(0);
  expect(await level(other)).toBe('+CFUN: 1');
});

test.each([
  ['{"name":"mine"}', 'bad-file'],
  ['plain text', 'bad-file'],
])('a file holding %s is neither used nor reset', async (content, code) => {
  const file = tempFile('precious.json', content);
  for (const words of [
    ['at', 'ATI'],
    ['virtual', 'reset'],
  ]) {
    expect((await palm([...words, '--json', '-p', `virtual:${file}`])).error.code).toBe(code);
  }
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test('a state from a newer palm, or with a wrong key, is refused by name', async () => {
  const open = async (state) => {
    const file = tempFile(
      'phone.json',
      JSON.stringify({ format: 'palm-virtual-phone', version: 1, ...state }),
    );
    return (await palm(['at', 'AT+CIMI', '--json', '-p', `virtual:${file}`])).error.message;
  };
  expect(await open({ version: 99 })).toContain('version 99');
  expect(await open({ sim: { imsi: 1 } })).toContain('"sim.imsi" must be a string');
});

test('serve says where it is, answers on both outlets, and removes its link', async () => {
  const link = tempFile('phone');
  const server = startPalm([
    'virtual',
    'serve',
    '--link',
    link,
    '--tcp',
    '0',
    '--baud',
    '9600',
    '--latency',
    '5ms',
  ]);
  const [, tcp] = await server.waitFor(/(tcp:\S+)\n/);
  expect(server.stdout()).toBe(`${link}\n${tcp}\n`);
  for (const port of [link, tcp]) expect((await palm(['-p', port, 'at', '+CGMI'])).stdout).toBe('Palm\nOK\n');
  server.child.kill('SIGTERM');
  expect(await server.done).toMatchObject({ stderr: '' });
  expect(existsSync(link)).toBe(false);
});

test('serve does not replace a file with its link, and names an unknown quirk', async () => {
  const file = tempFile('notes.txt', 'mine');
  expect((await palm(['virtual', 'serve', '--link', file])).code).toBe(2);
  expect(readFileSync(file, 'utf8')).toBe('mine');
  expect(await palm(['virtual', 'serve', '--quirk', 'grumpy'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('grumpy'),
  });
});

test('a person is told that the phone is the virtual one', async () => {
  expect((await palmOnTerminal(['-p', 'virtual', 'at', 'AT']).done).text).toContain('virtual phone');
});

test('no command, event or quirk is declared twice', () => {
  for (const kind of ['commands', 'events', 'quirks']) {
    const names = SERVICES.flatMap((service) => Object.keys(service[kind] ?? {}));
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  }
});

test('opens a whole state of version 1', async () => {
  const state = tempFile('phone.json', readFileSync(fixture('formats/palm-virtual-phone-v1.json')));
  const ask = async (...words) =>
    (await palm([...words, '--json', '--port', `virtual:${state}`], { env: { PALM_PIN: '1234' } })).json;
  expect(await ask('phb', 'find', 'Ada Quill')).toMatchObject([{ number: '+447700900777' }]);
  expect(await ask('sms', 'list')).toMatchObject([{ text: 'Waiting', storage: 'ME' }]);
  expect(await ask('virtual', 'sent')).toMatchObject([{ text: 'Hello from the fixture' }]);
  expect(await ask('status')).toMatchObject({ signal: { dbm: -95 }, battery: 42 });
  expect(await ask('cfg', 'smsc')).toMatchObject({ number: '+447700900888' });
  expect(await ask('cfg', 'forward', 'always')).toMatchObject([{ number: '+447700900101' }]);
  expect(await ask('gprs', 'apn')).toMatchObject({ apn: 'fixture.example' });
  expect((await ask('sty', 'facilities'))[0]).toMatchObject({ code: 'SC', locked: true });
});
