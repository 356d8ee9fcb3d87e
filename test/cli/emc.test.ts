import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CALLS } from '../../src/core/virtual/services/calls/table.ts';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { fixture } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { stepsOn } from '../support/steps.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const ACTIONS = /^AT(D|H|\+CHUP|\+(CHLD|CPIN)=)/;
const GUARD = '+447700900111';
const VERSION_1 = fixture('formats/palm-emergency-v1.json');
const stored = () => path.join(process.env.PALM_HOME, 'emergency.json');

test('set and select write version 1, and the selected number cannot be removed', async () => {
  for (const words of [
    ['set', GUARD, '--name', 'Site guard'],
    ['set', '2222'],
    ['select', GUARD],
  ])
    expect((await palm(['emc', ...words])).code).toBe(0);
  expect((await palm(['emc', 'remove', GUARD])).code).toBe(2);
  expect(JSON.parse(readFileSync(stored(), 'utf8'))).toEqual(JSON.parse(readFileSync(VERSION_1, 'utf8')));
  expect((await palm(['emc', 'delete', '2222', '--dry-run'])).code).toBe(0);
  expect((await palm(['emc', 'remove', '2222'])).code).toBe(0);
  expect(readFileSync(stored(), 'utf8')).not.toContain('2222');
});

test('version 1 is listed and dialled, and hangup leaves another call alone', async () => {
  copyFileSync(VERSION_1, stored());
  const served = await servedPhone();
  const step = stepsOn(served, ACTIONS);
  expect((await step('emc list')).json).toEqual(
    expect.arrayContaining([
      { number: '112', name: null, source: 'standard', selected: false },
      { number: '110', name: 'Police', source: 'network', selected: false },
      { number: GUARD, name: 'Site guard', source: 'user', selected: true },
      { number: '2222', name: null, source: 'user', selected: false },
    ]),
  );
  await step('spc dial +447700900101 -a');
  expect((await step('emc dial --yes')).sent).toEqual([`ATD${GUARD};`]);
  expect((await step('emc hangup')).sent).toEqual(['AT+CHLD=12']);
  expect((await served.edit(CALLS)).current).toMatchObject([{ number: '+447700900101' }]);
});

test('nothing is dialled without consent', async () => {
  const served = await servedPhone();
  const job = await served.palm(['emc', 'dial', '--json']);
  expect([job.code, job.error.code]).toEqual([2, 'confirmation-required']);
  const answer = async (word) => {
    const terminal = palmOnTerminal(['emc', 'dial', '--port', served.port]);
    await terminal.waitFor(/call the emergency number 112/);
    terminal.type(`${word}\r`);
    return (await terminal.done).code;
  };
  expect([await answer(''), served.wire()]).toEqual([1, '']);
  expect([await answer('y'), served.commands().filter((each) => ACTIONS.test(each))]).toEqual([
    0,
    ['ATD112;'],
  ]);
});

test('neither a locked SIM nor a lost PIN file stops the call', async () => {
  const served = await servedPhone();
  await served.edit(SIM, (sim) => void (sim.pinEnabled = true));
  const result = await served.palm(['emc', 'dial', '--yes', '--pin-file', 'gone']);
  expect([result.code, served.commands().filter((each) => ACTIONS.test(each))]).toEqual([0, ['ATD112;']]);
});
