import { describe, expect, test } from 'vitest';
import { PalmError } from '../../../../src/core/error.ts';
import { sendPart } from '../../../../src/core/phone/messages/send.ts';
import { encodeSubmit } from '../../../../src/core/sms/encode.ts';
import { validFor, validUntil } from '../../../../src/core/sms/validity.ts';
import { CENTRE } from '../../../../src/core/virtual/services/sms/centre.ts';
import { NUMBER, sentBy } from '../../../support/messages.ts';
import { memoryPhone } from '../../../support/phone.ts';
import { scriptedModem } from '../../../support/scripted-modem.ts';

const HI = '0001000C91447700091032000002C834';
const pduOf = (content, options = {}) => encodeSubmit({ number: NUMBER, content, ...options }).pdus[0];
const brief = ({ status, error, temporary, reference }) => [status, error?.code ?? reference, temporary];

async function sendThrough(quirks, { pdu = HI, hooks = {}, ...options } = {}) {
  const virtual = await memoryPhone({ quirks });
  const outcome = await virtual.session((phone) => sendPart(phone, pdu, hooks), options);
  return { virtual, outcome: brief(outcome), sent: await sentBy(virtual) };
}

test('a send changes no setting and asks only what it must', async () => {
  const { virtual, outcome } = await sendThrough([]);
  expect(outcome).toEqual(['sent', 1, undefined]);
  expect(virtual.commands()).toEqual(['AT+CFUN?', 'AT+CPIN?', 'AT+CMGF?', 'AT+CMGS=15', HI]);
});

test.each([
  ['text-first', ['sent', 1], 1],
  ['radio-off', ['sent', 1], 1],
  ['sim-busy', ['sent', 1], 1],
  ['chatter,echo-twice,split-bytes', ['sent', 1], 1],
  ['at-prompt', ['sent', 1], 1],
  ['late-prompt=100', ['sent', 1], 1],
  ['send-slow=100', ['sent', 1], 1],
  ['send-fails', ['failed', 'refused', true], 0],
  ['send-fails=1@42', ['failed', 'network-busy', true], 0],
  ['send-fails=1@1', ['failed', 'invalid-number', false], 0],
  ['send-fails=1@314', ['sent', 1], 1],
  ['send-fails=1@332', ['unknown', 'network-timeout'], 0],
  ['no-smsc', ['failed', 'no-smsc', true], 0],
  ['hang-up=CMGS', ['failed', 'link-lost', true], 0],
  ['hang-up-after=BODY', ['unknown', 'link-lost'], 1],
])('%s', async (quirks, [status, detail, temporary], messages) => {
  const { outcome, sent } = await sendThrough([quirks]);
  expect([outcome, sent.length]).toEqual([[status, detail, temporary], messages]);
});

test('no answer after the PDU is unknown, and nothing is sent again', async () => {
  const { outcome, sent } = await sendThrough(['send-unanswered'], { timeout: 1000 });
  expect([outcome, sent.length]).toEqual([['unknown', 'timeout', undefined], 1]);
});

test('a prompt that comes too late is left, and later commands do not become a message', async () => {
  const { virtual, outcome } = await sendThrough(['late-prompt=1300'], { timeout: 1000 });
  expect(outcome).toEqual(['failed', 'timeout', true]);
  await virtual.session((phone) => phone.query('AT+CMGF?'));
  expect([virtual.wire().includes('\x1a'), await sentBy(virtual)]).toEqual([false, []]);
});

test('a hook that throws stops the PDU', async () => {
  const beforeCommit = () => Promise.reject(new PalmError('write-failed', 'the disk is full'));
  const { outcome, sent } = await sendThrough([], { hooks: { beforeCommit } });
  expect([outcome, sent]).toEqual([['failed', 'write-failed', true], []]);
});

describe('with replies as real modems give them', () => {
  const send = async (script) => {
    const modem = scriptedModem({ 'AT+CMGF?': '+CMGF: 0\nOK', 'AT+CMGS=15': '> ', ...script });
    const outcome = await modem.session((phone) => sendPart(phone, HI));
    return [...brief(outcome).slice(0, 2), modem.commands.filter((command) => command === HI).length];
  };
  const searching = ['+CREG: 0,2\nOK', '+CREG: 0,1\nOK'];

  test.each([
    ['an acknowledgement PDU', { [HI]: '+CMGS: 214,"0100"\nOK' }, ['sent', 214, 1]],
    ['no OK', { [HI]: '+CMGS:7' }, ['sent', 7, 1]],
    ['no reference', { [HI]: 'OK' }, ['sent', null, 1]],
    ['OK in place of the prompt', { 'AT+CMGS=15': 'OK' }, ['failed', 'bad-reply', 0]],
    [
      '500 for an empty centre',
      { [HI]: '+CMS ERROR: 500', 'AT+CSCA?': '+CSCA: "",129\nOK' },
      ['failed', 'no-smsc', 1],
    ],
    [
      'a search for the network',
      { [HI]: ['+CMS ERROR: 331', '+CMGS: 1\nOK'], 'AT+CREG?': searching },
      ['sent', 1, 2],
    ],
    ['no +CMGF', { 'AT+CMGF?': 'ERROR', [HI]: '+CMGS: 1\nOK' }, ['sent', 1, 1]],
  ])('%s', async (_, script, expected) => expect(await send(script)).toEqual(expected));
});

describe('in text mode', () => {
  test.each([
    ['', 'Two lines\nOK\nmore @ {x}', {}],
    ['', 'Grüße €5 Ω', {}],
    ['charsets=GSM', 'Grüße', {}],
    ['charsets=UCS2', 'Grüße', {}],
    ['charsets=GSM/UCS2', 'a@b Ξ €', {}],
    ['charsets=IRA', 'Привет 🙂', {}],
    ['', 'Flash', { class: 0, reportRequested: true, protocol: 65, validity: validFor(3_600_000) }],
    ['', 'Until', { validity: validUntil('2030-01-02T03:04:05+00:00') }],
  ])('%s %j', async (quirk, text, options) => {
    const { sent } = await sendThrough(['text-only', quirk].filter(Boolean), { pdu: pduOf(text, options) });
    expect(sent).toMatchObject([{ number: NUMBER, text, ...options }]);
  });

  test('the centre and the parameters are put back, though +CSMP wipes the centre', async () => {
    const pdu = pduOf('Привет', { smsc: '5550199' });
    const { virtual, sent } = await sendThrough(['text-only,csmp-wipes-smsc'], { pdu });
    expect(sent).toMatchObject([{ text: 'Привет' }]);
    expect(virtual.commands()).toContain('AT+CSCA="5550199",129');
    expect((await virtual.edit(CENTRE)).address).toBe('+447700900999');
    expect((await virtual.session((phone) => phone.send('AT+CSMP?'))).lines).toEqual(['+CSMP: 17,167,0,0']);
  });

  test.each([
    ['charsets=IRA', 'Grüße'],
    ['charsets=GSM', 'Ξ would be Ctrl-Z'],
    ['charsets=IRA', 'long '.repeat(40)],
  ])('what it cannot carry is refused: %s (%#)', async (quirk, text) => {
    const { outcome, sent } = await sendThrough(['text-only', quirk], { pdu: pduOf(text) });
    expect([outcome, sent]).toEqual([['failed', 'unsupported', false], []]);
  });
});
