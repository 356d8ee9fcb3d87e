import { expect, test } from 'vitest';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { stepsOn } from '../support/steps.ts';

const SETS = /^AT\+(CSCA|CSVM|CCFC|CCWA|CLIR|CRSL|CLVL|CVIB|CALM|CPBW)=[^?]/;
const NUMBER = '+447700900101';

test.each([
  ['smsc +447700900998', ['AT+CSCA="+447700900998",145'], { number: '+447700900998' }],
  ['voicemail *86', ['AT+CSVM=1,"*86",129'], { enabled: true, number: '*86' }],
  [
    `forward no-answer ${NUMBER} --after 15s`,
    [`AT+CCFC=2,3,"${NUMBER}",145,1,,,15`, 'AT+CCFC=2,2'],
    [{ reason: 'no-answer', active: true, classes: ['voice'], number: NUMBER, seconds: 15 }],
  ],
  ['waiting off', ['AT+CCWA=0,0,1', 'AT+CCWA=0,2'], { enabled: false, classes: ['data', 'fax'] }],
  ['caller-id hide', ['AT+CLIR=1'], { mode: 'hide', shown: false }],
  ['ringer max', ['AT+CRSL=5'], { level: 5, min: 0, max: 5 }],
  ['speaker 2', ['AT+CLVL=2'], { level: 2, min: 0, max: 7 }],
  ['vibrator on', ['AT+CVIB=1'], { enabled: true }],
  ['alert silent', ['AT+CALM=1'], { mode: 'silent' }],
])('cfg %s', async (line, sent, json) => {
  expect(await stepsOn(await servedPhone(), SETS)(`cfg ${line}`)).toMatchObject({ sent, json });
});

test('an own number is noted on the SIM, and listed without a write', async () => {
  const step = stepsOn(await servedPhone(), SETS);
  expect((await step('cfg number 5550100 --index 2 --name Büro')).sent).toEqual([
    'AT+CPBW=2,"5550100",129,"004200FC0072006F"',
  ]);
  const { json, sent } = await step('cfg number');
  expect([json.at(-1), sent]).toEqual([{ number: '5550100', name: 'Büro', service: null }, []]);
});

test('what the phone lacks is exit 6, and a level outside its range is not sent', async () => {
  const served = await servedPhone({ quirks: ['refuse=CVIB'] });
  expect(await served.palm(['cfg', 'vibrator'])).toMatchObject({ code: 6, stdout: '' });
  expect(await served.palm(['cfg', 'ringer', '6'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('0 to 5'),
  });
  expect(served.commands().filter((command) => SETS.test(command))).toEqual([]);
});

test.each([
  ['smsc', '1";D112'],
  ['forward', 'busy', NUMBER, '--after', '10s'],
])('cfg %s %s is refused before a port is looked for', async (...words) =>
  expect((await palm(['cfg', ...words])).code).toBe(2),
);
