import { expect, test } from 'vitest';
import { tempFile } from '../support/files.ts';
import { gammu } from '../support/peers.ts';
import { servedPhone } from '../support/phone.ts';
import { requirePeer, start } from '../support/run.ts';
import { exchange } from '../support/wire.ts';

const field = (output, label) => new RegExp(`^${label} *: (.*)$`, 'm').exec(output)?.[1];

test('gammu finds the network, the signal, the battery and the storage that palm does', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  await served.schedule('registration', { status: 5, area: 0x2f0a, cell: 0xbeef });
  await served.schedule('signal', { dbm: -91 });
  await served.schedule('battery', { percent: 37 });
  const { json: status } = await exchange(served, 'status');
  const { json: network } = await exchange(served, 'nwk status');
  expect([status.battery, status.signal.dbm, network.state, network.area]).toEqual([
    37,
    -91,
    'roaming',
    '2F0A',
  ]);

  const { stdout } = await gammu(served, ['monitor', '1']);
  expect(field(stdout, 'Network state')).toBe(`${network.state} network`);
  const [, country, operator, area, cell] = /^(\d+) (\d+).*LAC (\w+), CID (\w+)/.exec(
    field(stdout, 'Network'),
  );
  expect([country + operator, area, cell]).toEqual([network.operatorId, network.area, network.cell]);
  expect(field(stdout, 'Name in phone')).toBe(`"${status.operator}"`);
  expect(field(stdout, 'Signal strength')).toBe(`${status.signal.dbm} dBm`);
  expect(field(stdout, 'Battery level')).toBe(`${status.battery} percent`);
  expect(field(stdout, 'Charge state')).toBe(`powered from ${status.powerSource}`);
  expect(parseInt(field(stdout, 'SIM phonebook'))).toBe(status.contacts[0].used);
  expect(parseInt(field(stdout, 'SIM SMS status'))).toBe(status.messages[0].used);
});

test.for([
  ['*100#', /balance/],
  ['*102#', /Баланс/],
])('gammu reads the answer to %s as palm does', async ([code, words], context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  const { text } = (await exchange(served, `nwk ussd ${code}`)).json;
  expect(text).toMatch(words);
  // gammu listens on for ten seconds after the answer, so it is not waited for.
  const config = tempFile('gammurc', `[gammu]\ndevice = ${served.device}\nconnection = at115200\n`);
  const client = start('stdbuf', ['-oL', 'gammu', '-c', config, 'getussd', code]);
  expect((await client.waitFor(/^Service reply *: "(.*)"$/m))[1]).toBe(text);
});
