import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { needSim } from '../../src/core/phone/sim.ts';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { fixture, tempFile } from '../support/files.ts';
import { memoryPhone, servedPhone } from '../support/phone.ts';
import { palmOnTerminal } from '../support/terminal.ts';

async function locked(start, options = {}, attempts = 3) {
  const phone = await start(options);
  await phone.edit(
    SIM,
    (sim) => void Object.assign(sim, { pinEnabled: true, attempts: { ...sim.attempts, pin: attempts } }),
  );
  return { ...phone, entries: () => phone.commands().filter((command) => command.startsWith('AT+CPIN=')) };
}

const withPin = (pin) => ({ secrets: { stored: () => pin, ask: null } });
const notes = () => path.join(process.env.PALM_HOME, 'refused-codes.json');
const EXPORT = ['phb', 'export', '--json'];

test('without a PIN a locked SIM is exit 5; with a PIN file it is unlocked', async () => {
  const phone = await locked(servedPhone);
  const refused = await phone.palm(EXPORT);
  expect([refused.code, refused.error]).toMatchObject([
    5,
    { code: 'pin-required', palm: 'telErrSIMPINRequired' },
  ]);
  const file = tempFile('pin', Buffer.from('\ufeff1234 \r\n', 'utf16le'));
  expect(await phone.palm([...EXPORT, '--pin-file', file], { env: { PALM_PIN: '9999' } })).toMatchObject({
    code: 0,
  });
  expect(phone.entries()).toEqual(['AT+CPIN="1234"']);
});

test('a refused PIN is not sent again by a later run, and appears nowhere', async () => {
  const phone = await locked(servedPhone, { quirks: ['pin-counter=none'] });
  const first = await phone.palm(EXPORT, { env: { PALM_PIN: '47114711' } });
  const second = await phone.palm(EXPORT, { env: { PALM_PIN: '47114711' } });
  expect([first, second].map(({ code, error }) => [code, error.code])).toEqual([
    [5, 'pin-wrong'],
    [5, 'pin-withheld'],
  ]);
  expect(phone.entries()).toHaveLength(1);
  expect(first.stderr + second.stderr + readFileSync(notes(), 'utf8')).not.toContain('47114711');
  expect((await phone.palm(EXPORT, { env: { PALM_PIN: '1234' } })).code).toBe(0);
});

test('on a terminal the PIN is asked for, hidden', async () => {
  const phone = await locked(servedPhone, {}, 1);
  const terminal = palmOnTerminal(['phb', 'export', '-o', 'sim.json', '--port', phone.port]);
  await terminal.waitFor(/PIN \(1 attempt left\):/);
  terminal.type('1234\r');
  const { code, text } = await terminal.done;
  expect([code, text.includes('1234')]).toEqual([0, false]);
});

test.each(['standard', 'huawei', 'quectel', 'ublox', 'zte', 'telit'])(
  'the last attempt is kept, as %s counts it',
  async (vendor) => {
    const phone = await locked(memoryPhone, { quirks: [`pin-counter=${vendor}`] }, 1);
    await expect(phone.session(needSim, withPin('1234'))).rejects.toMatchObject({ code: 'pin-withheld' });
    expect(phone.entries()).toEqual([]);
  },
);

test('a PIN whose answer was lost is not tried again', async () => {
  const phone = await locked(memoryPhone, { quirks: ['hang-up-after=CPIN='] });
  await expect(phone.session(needSim, withPin('4711'))).rejects.toMatchObject({ code: 'link-lost' });
  await expect(phone.session(needSim, withPin('4711'))).rejects.toMatchObject({ code: 'pin-withheld' });
  expect(phone.entries()).toHaveLength(1);
});

test('a modem that goes on asking gets the PIN once', async () => {
  const phone = await locked(memoryPhone, { quirks: ['pin-lingers'] });
  await phone.session(needSim, withPin('1234'));
  expect(phone.entries()).toHaveLength(1);
});

test.each(['12', '1234";D1', ''])('%j is no PIN, and is not sent', async (pin) => {
  const phone = await locked(memoryPhone);
  await expect(phone.session(needSim, withPin(pin))).rejects.toMatchObject({ code: 'bad-input' });
  expect(phone.entries()).toEqual([]);
});

test('version 1 of the notes still withholds its PIN, from that SIM only', async () => {
  copyFileSync(fixture('formats/palm-refused-codes-v1.json'), notes());
  const phone = await locked(memoryPhone);
  await expect(phone.session(needSim, withPin('4711'))).rejects.toMatchObject({ code: 'pin-withheld' });
  await phone.edit(SIM, (sim) => void ((sim.iccid = '8900101190401000025'), (sim.codes.pin = '4711')));
  await phone.session(needSim, withPin('4711'));
  expect(phone.entries()).toEqual(['AT+CPIN="4711"']);
});
