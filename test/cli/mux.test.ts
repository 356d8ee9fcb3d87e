import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { tempFile } from '../support/files.ts';
import { serveMux } from '../support/mux.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';

const hexOf = (phone) => Buffer.from(phone.wire(), 'latin1').toString('hex');
const CLOSE_DOWN = 'f903ef05c301f2f9';
const answersPlainAt = async (phone) =>
  expect((await phone.palm(['at', 'AT+CPIN?'])).stdout).toContain('READY');

it('serves channels to commands at the same time, and closes down to plain AT', async () => {
  const phone = await servedPhone();
  const mux = await serveMux(phone, 2);
  expect(mux.channels.map(({ port }) => port)).toEqual([`${mux.link}1`, `${mux.link}2`]);
  const [card, send] = await Promise.all([
    palm(['card', 'info', '--json', '-p', `${mux.link}1`]),
    palm(['sms', 'send', '5550100', 'x'.repeat(200), '--json', '-p', `${mux.link}2`]),
  ]);
  expect([card.json.provider, send.json.status]).toEqual(['Palmtel', 'sent']);
  expect(await mux.stop()).toMatchObject({ code: 143, stderr: '' });
  expect(phone.wire()).toContain('AT+CMUX=0,0,,127\r');
  // SABM on channels 0 and 1; at the end, DISC on 2 and 1.
  expect(hexOf(phone)).toMatch(new RegExp(`f9033f011cf9f9073f01def9.*f90b5301b8f9f90753013ff9${CLOSE_DOWN}`));
  expect(readdirSync(path.dirname(mux.link))).toEqual([]);
  await answersPlainAt(phone);
});

it('reset recovers a modem whose multiplexer was killed', async () => {
  const phone = await servedPhone();
  await (await serveMux(phone, 1)).stop('SIGKILL');
  const stuck = await phone.palm(['mux', 'serve', '--timeout', '500ms']);
  expect(stuck).toMatchObject({ code: 3, stderr: expect.stringContaining('palm mux reset') });
  phone.clearWire();
  expect((await phone.palm(['mux', 'reset', '--json'])).json).toEqual({ mode: 'at' });
  expect(hexOf(phone)).toMatch(new RegExp(`^(f9)+${CLOSE_DOWN}`));
  await answersPlainAt(phone);
});

it('closes down when its terminal does', async () => {
  const phone = await servedPhone();
  expect((await (await serveMux(phone, 1)).stop('SIGHUP')).code).toBe(143);
  expect(hexOf(phone)).toContain(CLOSE_DOWN);
});

it('ends when the modem restarts, though it then echoes the frames', async () => {
  const phone = await servedPhone();
  const mux = await serveMux(phone, 1, '--timeout', '3s');
  await palm(['at', 'AT+CFUN=1,1', '-p', mux.channels[0].port]);
  expect((await mux.done).error).toMatchObject({
    code: 'link-lost',
    message: expect.stringContaining('no longer answers'),
  });
  expect(readdirSync(path.dirname(mux.link))).toEqual([]);
});

it('closes down when the modem has too few channels', async () => {
  const phone = await servedPhone({ quirks: ['mux-channels=2'] });
  const result = await phone.palm(['mux', 'serve', '--channels', '3']);
  expect(result).toMatchObject({ code: 6, stdout: '', stderr: expect.stringContaining('--channels 2') });
  await answersPlainAt(phone);
});

it('leaves a file alone that is where a link would go, and the modem too', async () => {
  const phone = await servedPhone();
  const file = tempFile('modem2', 'mine');
  expect((await phone.palm(['mux', 'serve', '--link', file.slice(0, -1)])).code).toBe(2);
  expect([readFileSync(file, 'utf8'), existsSync(`${file.slice(0, -1)}1`)]).toEqual(['mine', false]);
  expect(phone.wire()).not.toContain('+CMUX');
});
