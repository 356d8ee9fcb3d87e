import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { tempFile } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { stepsOn } from '../support/steps.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const CODES = /^AT\+(CPIN=[^?]|CPWD=|CLCK="\w+",[01])/;

async function simWith(attempts = {}, options = {}) {
  const served = await servedPhone(options);
  await served.edit(SIM, (sim) => void ((sim.pinEnabled = true), Object.assign(sim.attempts, attempts)));
  return {
    ...served,
    step: stepsOn(served, CODES),
    entries: () => served.commands().filter((each) => CODES.test(each)),
  };
}

test('status enters nothing; unlock enters the PIN once; password changes it', async () => {
  const { step } = await simWith({ pin: 2 });
  const env = { PALM_PIN: '1234', PALM_NEW_PIN: '24682468' };
  expect(await step('sty status', env)).toEqual({
    json: {
      state: 'pin-required',
      waitingFor: 'SIM PIN',
      pinRequest: true,
      attempts: { pin: 2, puk: 10, pin2: 3, puk2: 10 },
    },
    sent: [],
  });
  expect(await step('sty unlock', env)).toEqual({
    json: { entered: 'PIN', state: 'ready' },
    sent: ['AT+CPIN="1234"'],
  });
  expect(await step('sty unlock', env)).toEqual({ json: { entered: null, state: 'ready' }, sent: [] });
  expect(await step('sty password', env)).toEqual({
    json: { changed: 'PIN' },
    sent: ['AT+CPWD="SC","1234","24682468"'],
  });
});

test('locks and barring are set with their own codes, and listed', async () => {
  const step = stepsOn(await servedPhone(), CODES);
  const env = { PALM_PIN: '1234', PALM_PIN2: '5678', PALM_PASSWORD: '0000' };
  expect((await step('sty lock fixed-dialing', env)).sent).toEqual(['AT+CLCK="FD",1,"5678"']);
  expect((await step('sty barring international on --class voice,sms', env)).sent).toEqual([
    'AT+CLCK="OI",1,"0000",9',
  ]);
  expect((await step('sty facilities')).json.slice(0, 2)).toMatchObject([
    { facility: 'pin-request', code: 'SC', locked: false },
    { facility: 'fixed-dialing', code: 'FD', locked: true },
  ]);
  expect((await step('sty barring')).json.filter(({ locked }) => locked)).toMatchObject([
    { code: 'OI', classes: ['voice', 'sms'] },
  ]);
  expect((await step('sty unlock FD', env)).sent).toEqual(['AT+CLCK="FD",0,"5678"']);
});

test("a wrong PUK goes once, and no code shows in output, traces or palm's files", async () => {
  const served = await simWith({ pin: 0 }, { quirks: ['echo-twice', 'chatter'] });
  let seen = '';
  const puk = async (code) => {
    const trace = tempFile('trace');
    const files = ['--code-file', '-', '--new-code-file', tempFile('new', '13579135\n')];
    const result = await served.palm(['sty', 'puk', ...files, '--trace', trace], { input: code });
    seen += result.stdout + result.stderr + readFileSync(trace, 'utf8');
    return [result.code, result.stderr.split('\n')[0]];
  };
  expect(await puk('47114711')).toEqual([5, expect.stringContaining('refused the PUK; 9 attempts left')]);
  expect(await puk('47114711')).toEqual([5, expect.stringContaining('the PUK was not sent')]);
  expect(await puk('12345678')).toEqual([0, '']);
  expect(served.entries()).toEqual(['AT+CPIN="47114711","13579135"', 'AT+CPIN="12345678","13579135"']);
  const home = process.env.PALM_HOME;
  for (const name of readdirSync(home).filter((name) => /^(?!virtual).*\.json$/.test(name)))
    seen += readFileSync(path.join(home, name), 'utf8');
  expect(seen).toMatch(/AT\+CPIN=.*palm-refused-codes/s);
  expect(seen).not.toMatch(/47114711|12345678|13579135/);
});

test.each([
  ['unlock 4711'],
  ['unlock --pin=4711'],
  ['puk 47114711'],
  ['barring 4711'],
  ['barring outgoing 4711'],
])('"sty %s" takes no code as an argument, and does not repeat it', async (line) => {
  const { code, stderr } = await palm(['sty', ...line.split(' ')]);
  expect([code, stderr.includes('4711')]).toEqual([2, false]);
});

test('the last attempt is withheld from a job, and goes only when a person types it', async () => {
  const served = await simWith({ pin: 1 });
  const env = { PALM_PIN: '9999', PALM_PORT: served.port };
  const job = await served.palm(['sty', 'unlock', '--json'], { env });
  expect([job.code, job.error.code, served.entries()]).toEqual([5, 'pin-withheld', []]);
  const terminal = palmOnTerminal(['sty', 'unlock'], { env });
  await terminal.waitFor(/PIN \(1 attempt left\):/);
  terminal.type('1234\r');
  const { code, text } = await terminal.done;
  expect([code, text.includes('1234'), served.entries()]).toEqual([0, false, ['AT+CPIN="1234"']]);
});

test("a job's code file is not spent on PIN2", async () => {
  const served = await servedPhone();
  await served.edit(SIM, (sim) => void (sim.asksPin2 = true));
  expect(await stepsOn(served, CODES)(`sty unlock --code-file ${tempFile('pin', '1234')}`)).toEqual({
    json: { entered: null, state: 'pin2-required' },
    sent: [],
  });
});

test('handlers hear of a lock and an unlock that changed something, without the code', async () => {
  const { step } = await simWith();
  const log = tempFile('log');
  await palm([
    'app',
    'add',
    'log',
    '--on',
    'lock,unlock',
    '--',
    'sh',
    '-c',
    '{ cat; printf %s "$PALM_PIN"; } >> "$0"',
    log,
  ]);
  for (const line of ['unlock', 'unlock pin-request', 'lock pin-request', 'lock pin-request'])
    await step(`sty ${line}`, { PALM_PIN: '1234' });
  const launches = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(launches.map(({ code, type, params }) => [code, type, params])).toEqual([
    ['notify', 'unlock', { facility: null, entered: 'PIN' }],
    ['notify', 'unlock', { facility: 'pin-request', entered: 'PIN' }],
    ['lock', null, { facility: 'pin-request', entered: 'PIN' }],
  ]);
});

test('a PIN in the place of a command is not repeated, and "unlock sim" lifts no lock', async () => {
  const [stray, unclear] = await Promise.all([
    palm(['sty', '4711']),
    palm(['-p', 'virtual', 'sty', 'unlock', 'sim']),
  ]);
  expect([stray.code, unclear.code]).toEqual([2, 2]);
  expect(stray.stderr).toContain('unknown command');
  expect(stray.stderr).not.toContain('4711');
  expect(unclear.stderr).toContain('palm sty unlock pin-request');
});
