import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CALLS } from '../../src/core/virtual/services/calls/table.ts';
import { tempFile } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm } from '../support/run.ts';
import { stepsOn } from '../support/steps.ts';

const ACTIONS = /^AT(D|A|H|\+CHUP|\+(CHLD|VTS|VTD)=[^?])/;
const [ADA, OTHER, BUSY, RINGS_OUT, RINGS_ON] = [101, 102, 901, 902, 905].map((n) => `+447700900${n}`);

test('two calls are held, swapped, joined, split and ended', async () => {
  const step = stepsOn(await servedPhone(), ACTIONS);
  const states = async (line) => {
    const { sent, json } = await step(line);
    return [sent, json.map(({ state, conference }) => state + (conference ? '+' : '')).join()];
  };
  expect(await step('spc dial Ada -a --caller-id hide')).toMatchObject({
    sent: [`ATD${ADA}I;`],
    json: { number: ADA, id: 1, status: 'answered', ended: false },
  });
  expect(await states('spc hold')).toEqual([['AT+CHLD=2'], 'held']);
  expect(await states('spc resume')).toEqual([['AT+CHLD=2'], 'active']);
  await step(`spc dial ${OTHER} -a`);
  expect(await states('spc list')).toEqual([[], 'held,active']);
  expect(await states('spc swap')).toEqual([['AT+CHLD=2'], 'active,held']);
  expect(await states('spc conference')).toEqual([['AT+CHLD=3'], 'active+,active+']);
  expect(await states('spc private 2')).toEqual([['AT+CHLD=22'], 'held,active']);
  expect(await step('spc hangup --only held')).toMatchObject({
    sent: ['AT+CHLD=11'],
    json: { ended: [{ id: 1 }] },
  });
  expect(await step('spc hangup')).toMatchObject({ sent: ['AT+CHUP'], json: { ended: [{ id: 2 }] } });
});

test('a caller is named and answered, a second is rejected, and tones stay out of the trace', async () => {
  const served = await servedPhone();
  const step = stepsOn(served, ACTIONS);
  await served.schedule('call', { number: ADA, ringFor: 600_000 });
  expect(await served.palm(['spc', 'caller', '--listen', '30s'])).toMatchObject({
    code: 0,
    stdout: `${ADA}\n`,
  });
  expect(await step('spc answer')).toMatchObject({ sent: ['ATA'], json: { number: ADA, state: 'active' } });
  await served.schedule('call', { number: '', ringFor: 600_000 });
  expect(await step('spc reject --listen 30s')).toMatchObject({
    sent: ['AT+CHLD=0'],
    json: { number: null },
  });
  expect(await step('spc tone-length 300ms')).toEqual({
    sent: ['AT+VTD=3'],
    json: { milliseconds: 300, min: 0, max: 25_500 },
  });
  const trace = tempFile('trace');
  expect(await step(`spc dtmf 1#a --duration 500ms --trace ${trace}`)).toEqual({
    sent: ['AT+VTD=5', 'AT+VTS=1', 'AT+VTS=#', 'AT+VTS=A', 'AT+VTD=3'],
    json: { sent: 3 },
  });
  expect(readFileSync(trace, 'utf8')).not.toMatch(/VTS=[1#A]/);
  expect((await served.edit(CALLS)).current).toMatchObject([{ number: ADA, state: 'active', tones: '1#A' }]);
});

test.each([
  [BUSY, 'line-busy'],
  [RINGS_OUT, 'no-answer'],
])('%s is exit 1 with the code %s', async (number, code) => {
  const result = await (await servedPhone()).palm(['spc', 'dial', number, '-a', '--json']);
  expect([result.code, result.error.code, result.stdout]).toEqual([1, code, '']);
});

test('--ring rings, then hangs up', async () => {
  expect(await stepsOn(await servedPhone(), ACTIONS)(`spc dial ${RINGS_ON} --ring 200ms`)).toMatchObject({
    sent: [`ATD${RINGS_ON};`, 'AT+CHUP'],
    json: { status: 'ringing', ended: true },
  });
});

test.each([
  ['SIGINT', 130, []],
  ['SIGTERM', 143, ['dial-waits']],
])('%s during a dial hangs up, with exit %i', async (signal, code, quirks) => {
  const served = await servedPhone({ quirks });
  const dialling = served.startPalm(['spc', 'dial', RINGS_ON, '-a']);
  await eventually(async () => (await served.edit(CALLS)).current[0]?.state === 'alerting');
  dialling.child.kill(signal);
  expect((await dialling.done).code).toBe(code);
  expect(await served.edit(CALLS)).toMatchObject({ current: [], ended: [{ number: RINGS_ON }] });
});

test.each(['**21*5550100#', '5550100;+CFUN=0'])('%s is not dialled', async (number) => {
  const result = await palm(['spc', 'dial', number, '--json']);
  expect([result.code, result.error.code]).toEqual([2, 'bad-number']);
});
