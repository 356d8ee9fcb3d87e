import { expect, test } from 'vitest';
import { emptyStores, NUMBER, sentBy } from '../support/messages.ts';
import { gammu, gnokii } from '../support/peers.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, requirePeer } from '../support/run.ts';
import { dissect } from '../support/tshark.ts';

const LONG = 'The {quick} brown fox costs €5. '.repeat(7).trim();

test('tshark reads the number and the text in what crossed the line', async (context) => {
  requirePeer(context, 'tshark');
  const served = await servedPhone();
  const texts = [LONG, 'Привет, 世界'];
  for (const text of texts) expect((await served.palm(['sms', 'send', NUMBER, text])).code).toBe(0);
  const seen = await dissect(
    served.commands().filter((line) => /^00[\dA-F]+$/.test(line)),
    ['tp-da', 'sms_text'],
  );
  expect(seen.map((part) => part['tp-da'])).toEqual(Array(3).fill('447700900123'));
  expect(seen.map((part) => part.sms_text).join('')).toBe(texts.join(''));
});

test('gammu sends through the virtual phone', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  const sent = await gammu(served, ['sendsms', 'TEXT', NUMBER, '-len', '400', '-text', LONG]);
  expect(sent.stdout).toMatch(/OK, message reference=2/);
  expect(await sentBy(served)).toMatchObject([{ number: NUMBER, text: LONG, complete: true }]);
});

test('gnokii sends through the virtual phone', async (context) => {
  requirePeer(context, 'gnokii');
  const served = await servedPhone();
  expect((await gnokii(served, ['--sendsms', NUMBER], { input: 'Привет from gnokii' })).code).toBe(0);
  expect(await sentBy(served)).toMatchObject([{ number: NUMBER, text: 'Привет from gnokii' }]);
});

test('gammu reads and joins what we encode', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  await emptyStores(served);
  const wide = 'Привет, мир! '.repeat(8).trim();
  await served.palm(['sms', 'save', NUMBER, LONG, '--validity', '3d']);
  await served.palm(['sms', 'save', '5550100', wide, '--part-ref', '4660']);
  await palm(['virtual', 'inject', 'sms', 'Bank', 'Code 1904', '--time', '2024-03-15T12:34:56Z']);
  const { stdout } = await gammu(served, ['geteachsms']);
  for (const piece of [`"${NUMBER}"`, LONG, '"5550100"', wide, '"Bank"', 'Code 1904', '12:34:56']) {
    expect(stdout).toContain(piece);
  }
});

test('gnokii lists the starting messages', async (context) => {
  requirePeer(context, 'gnokii');
  const { stdout } = await gnokii(await servedPhone(), ['--getsms', 'SM', '1', '5']);
  expect(stdout).toMatch(/PalmNet.*Grüße aus Köln!.*The ferry.*Привет!/s);
});

test('receive takes a long message that gammu stored as incoming', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  await emptyStores(served);
  const stored = [
    'savesms',
    'TEXT',
    '-folder',
    '1',
    '-unread',
    '-sender',
    NUMBER,
    '-len',
    '400',
    '-text',
    LONG,
  ];
  expect((await gammu(served, stored)).code).toBe(0);
  expect((await served.palm(['sms', 'receive', '--json'])).lines).toMatchObject([
    { number: NUMBER, text: LONG },
  ]);
});
