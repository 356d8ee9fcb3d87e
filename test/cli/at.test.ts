import { expect, test } from 'vitest';
import { tempFile } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm } from '../support/run.ts';

test.each([false, true])('prints each reply, and sends nothing else (tcp: %s)', async (tcp) => {
  const phone = await servedPhone({ tcp });
  expect(await phone.palm(['at', 'AT+CGMM', '+CPIN?'])).toMatchObject({
    code: 0,
    stdout: 'Virtual Phone\nOK\n+CPIN: READY\nOK\n',
    stderr: '',
  });
  expect(phone.commands()).toEqual(['AT+CGMM', 'AT+CPIN?']);
});

test('stops at a failure with exit 1, unless told to keep going', async () => {
  const words = ['--port', 'virtual', 'at', '--json', 'AT+NONE', 'AT+CGMI'];
  const stopped = await palm(words);
  expect([stopped.code, stopped.json]).toEqual([
    1,
    [{ command: 'AT+NONE', lines: [], final: 'ERROR', ok: false }],
  ]);
  const went = await palm([...words, '--keep-going']);
  expect([went.code, went.json[1].lines]).toEqual([1, ['Palm']]);
});

test('runs a script as Windows saves it', async () => {
  const phone = await servedPhone();
  const script = tempFile('setup.at', Buffer.from('\ufeff# identity\r\n\r\n ATI \r\nat+cimi', 'utf16le'));
  expect((await phone.palm(['at', '-f', script])).code).toBe(0);
  expect(phone.commands()).toEqual(['ATI', 'AT+cimi']);
});

test.each([[['ATI', 'AT\rATD1;']], [['AT+CMGS=12']], [['']], [[]]])(
  '%j is refused unsent',
  async (commands) => {
    const phone = await servedPhone();
    expect((await phone.palm(['at', ...commands])).code).toBe(2);
    expect(phone.wire()).toBe('');
  },
);

test('a raw message that gets no answer is exit 8', async () => {
  const phone = await servedPhone({ quirks: ['hang-up-after=BODY'] });
  expect((await phone.palm(['at', 'AT+CMGF=0', 'AT+CMGS=15', '0001000C91447700091032000002C834'])).code).toBe(
    8,
  );
});

test('with no port it points to the probe, and never falls back on the virtual phone', async () => {
  const { code, error } = await palm(['at', 'ATI', '--json']);
  expect([code, error.code]).toEqual([3, 'no-port']);
  expect(error.hint).toMatch(/palm srm probe.*--port virtual/);
});

test('a silent port is exit 3', async () => {
  const phone = await servedPhone({ quirks: ['silent'] });
  const { code, error } = await phone.palm(['at', 'ATI', '--json']);
  expect([code, error.code]).toEqual([3, 'no-reply']);
});

test('an unplug is exit 3, without waiting for the time-out', async () => {
  const phone = await servedPhone({ quirks: ['hang-up=I'] });
  const { code, error } = await phone.palm(['at', 'ATI', '--json', '--timeout', '1h']);
  expect([code, error.code]).toEqual([3, 'link-lost']);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s cancels, and leaves the port to the next run', async (signal, exit) => {
  const phone = await servedPhone({ quirks: ['silent=COPS'] });
  const running = phone.startPalm(['at', 'AT+COPS=?']);
  await eventually(() => phone.wire().includes('COPS'));
  running.child.kill(signal);
  expect((await running.done).code).toBe(exit);
  expect((await phone.palm(['at', 'ATI', '--wait', '0'])).code).toBe(0);
});
