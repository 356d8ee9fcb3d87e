import { expect, test } from 'vitest';
import { CALLS } from '../../src/core/virtual/services/calls/table.ts';
import { servedPhone } from '../support/phone.ts';

const ECHO = '+447700900123';
const HANGS_UP = '+447700900904';
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, value) => value));

test('every byte and +++ cross a real line both ways, and the call ends cleanly', async () => {
  const served = await servedPhone();
  const input = Buffer.concat([Buffer.from('\n+++'), EVERY_BYTE, Buffer.from('+++ATH\r\r\nOK\r\n+++')]);
  const result = await served.palm(['dtc', 'dial', ECHO, '--speed', '9600-v110', '--linger', '100ms'], {
    input,
  });
  expect([result.code, result.stderr]).toEqual([0, '']);
  expect(result.bytes).toEqual(input);
  const [before, after] = served.wire().split(`ATD${ECHO}\r${input.toString('latin1')}+++`);
  expect(before).toContain('AT+CBST=71,0,1\r');
  expect(after).toMatch(/\rATH\r.*AT\+CBST=0,0,1\r$/s);
  expect((await served.edit(CALLS)).current).toEqual([]);
});

test('a data call is answered, and SIGTERM hangs it up', async () => {
  const served = await servedPhone();
  await served.schedule('call', { number: ECHO, mode: 'data', ringFor: 600_000 });
  const call = served.startPalm(['dtc', 'answer', '--json'], { keepStdin: true });
  call.child.stdin.write('hi');
  await call.waitFor(/"data":"6869"/);
  call.child.kill('SIGTERM');
  const { code, lines } = await call.done;
  expect([code, lines[0]]).toEqual([143, { event: 'connected', number: ECHO, rate: 115_200 }]);
  expect(served.wire()).toMatch(/ATA\rhi\+\+\+.*\rATH\r/s);
  expect((await served.edit(CALLS)).current).toEqual([]);
});

test('a far end that hangs up before the input is sent is exit 7, and NO CARRIER is not data', async () => {
  const result = await (
    await servedPhone()
  ).palm(['dtc', 'dial', HANGS_UP, '--speed', '2400'], {
    input: 'x'.repeat(50_000),
  });
  expect(result).toMatchObject({ code: 7, stdout: expect.stringMatching(/^x+$/) });
  expect(result.stderr).toMatch(/the far end hung up after \d+ bytes/);
});
