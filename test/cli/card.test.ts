import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { tempFile } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';

const access = (phone) => phone.commands().filter((command) => command.startsWith('AT+CRSM'));

it('info names the SIM', async () => {
  const phone = await servedPhone();
  const { iccid, imsi } = await phone.edit(SIM);
  const { json } = await phone.palm(['card', 'info', '--json']);
  expect(json).toEqual({ iccid, imsi, provider: 'Palmtel', mcc: '001', mnc: '01' });
  expect(access(phone)).toEqual(expect.arrayContaining(['AT+CRSM=192,28486', 'AT+CRSM=176,28486,0,0,17']));
});

it('read takes a long transparent file in pieces, and writes its bytes', async () => {
  const phone = await servedPhone();
  const file = tempFile('networks.bin');
  const { json } = await phone.palm(['card', 'read', 'PLMNwAcT', '-o', file, '--json']);
  expect(json).toMatchObject({ structure: 'transparent', size: 300, text: '00101 00102', records: null });
  expect(readFileSync(file).toString('hex').toUpperCase()).toBe(json.data);
  expect(access(phone).slice(1)).toEqual(
    ['0,0,128', '0,128,128', '1,0,44'].map((part) => `AT+CRSM=176,28512,${part}`),
  );
});

it('read takes a record of a linear file by its path, and a cyclic file newest first', async () => {
  const phone = await servedPhone();
  const { json } = await phone.palm(['card', 'read', '3F00/7F10/6F3A', '--record', '1', '--json']);
  expect(json).toMatchObject({ name: 'ADN', structure: 'linear', records: [{ record: 1 }] });
  expect(json.records[0].text).toMatch(/^\D+ \+?\d+$/);
  expect(access(phone)).toEqual(['AT+CRSM=192,28474,0,0,255,,"7F10"', 'AT+CRSM=178,28474,1,4,44,,"7F10"']);
  expect((await phone.palm(['card', 'read', 'ACM'])).stdout).toBe(
    '1\t42\t00002A\n2\t17\t000011\n3\t0\t000000\n',
  );
});

it('stat describes a file without reading it, and files needs no phone', async () => {
  const phone = await servedPhone();
  const { json } = await phone.palm(['card', 'stat', '6F39', '--json']);
  expect(json).toMatchObject({ name: 'ACM', structure: 'cyclic', size: 9, recordSize: 3, recordCount: 3 });
  expect(access(phone)).toEqual(['AT+CRSM=192,28473']);
  expect((await palm(['card', 'files'])).stdout).toMatch(/^ICCID\t3F00\/2FE2\t/);
});

it('reads the ICCID before the PIN is in, and no more', async () => {
  const phone = await servedPhone();
  await phone.edit(SIM, (sim) => (sim.pinEnabled = true));
  expect((await phone.palm(['card', 'read', 'ICCID', '--json'])).json.text).toMatch(/^89\d+$/);
  expect((await phone.palm(['card', 'read', 'IMSI'])).code).toBe(5);
});

it.each([
  [['6F99'], 1, /no such file/],
  [['7F66/5F30/4F02'], 1, /does not let it be read/],
  [['ICCID', '--offset', '8', '--length', '3'], 2, /only 10 bytes/],
  [['nonsense'], 2, /not the name/],
])('read %j fails with its cause', async (args, code, message) => {
  const result = await (await servedPhone()).palm(['card', 'read', ...args]);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});
