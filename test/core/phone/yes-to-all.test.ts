// Some phones say a bare OK to every command that they lack.
import { expect, test } from 'vitest';
import { readCapabilities } from '../../../src/core/phone/capabilities.ts';
import { scanOperators } from '../../../src/core/phone/network/operators.ts';
import { readCounters } from '../../../src/core/phone/packet/counters.ts';
import { listLocks } from '../../../src/core/phone/security/locks.ts';
import { findFamily } from '../../../src/core/phone/toolkit/open.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const agreeable = (script = {}) => scriptedModem(script, 'OK');

test.each([
  ['a value', (phone) => phone.query('AT+CMUT?')],
  ['a scan', scanOperators],
  ['the counters', readCounters],
  ['the locks', listLocks],
  ['the toolkit', findFamily],
])('%s is unsupported, not empty', async (_, read) => {
  await expect(agreeable().session(read)).rejects.toMatchObject({ code: 'unsupported' });
});

test('the family that answers with values is the one used', async () => {
  const modem = agreeable({ 'AT+CUSATA=?': '+CUSATA: (0-3)\nOK', 'AT+UGCNTRD': '+UGCNTRD: 1,2,3,4,5\nOK' });
  await modem.session(async (phone) => {
    expect((await findFamily(phone)).name).toBe('standard');
    expect(await readCounters(phone)).toMatchObject([{ sent: 4, received: 5 }]);
  });
});

test('its bare OK proves no capability, though that of a stricter phone does', async () => {
  const script = { 'AT+CBC=?': 'OK', 'AT+CFUN=?': '+CFUN: (0,1,4)\nOK' };
  const supported = async (modem) =>
    (await modem.session((phone) => readCapabilities(phone, 'pow')))[0].functions.map(
      (each) => each.supported,
    );
  expect(await supported(agreeable(script))).toEqual([null, true]);
  expect(await supported(scriptedModem(script))).toEqual([true, true]);
});
