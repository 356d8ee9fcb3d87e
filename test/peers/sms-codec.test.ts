import { expect, test } from 'vitest';
import { encodeDeliver, encodeStatusReport, encodeSubmit } from '../../src/core/sms/encode.ts';
import { writeMbox } from '../../src/core/sms/files/mbox.ts';
import { joinMessages } from '../../src/core/sms/message.ts';
import { validFor } from '../../src/core/sms/validity.ts';
import { tempFile } from '../support/files.ts';
import { requirePeer, run } from '../support/run.ts';
import { dissect } from '../support/tshark.ts';

const number = '+447700900123';
const time = '2024-03-15T12:34:56-03:30';

test('tshark reads the fields that we encode', async (context) => {
  requirePeer(context, 'tshark');
  const submit = (options) => encodeSubmit({ number, content: 'Hi', ...options }).pdus.at(-1);
  const cases = [
    [submit({ content: 'é @ £ {€} Ω' }), { 'tp-da': '447700900123', sms_text: 'é @ £ {€} Ω', 'tp-dcs': '0' }],
    [submit({ number: '55501', content: 'Привет 你好' }), { 'tp-da': '55501', sms_text: 'Привет 你好' }],
    [submit({ content: '1234567' }), { sms_text: '1234567' }],
    [
      submit({ content: `${'a'.repeat(152)}€ and the rest`, partRef: 7 }),
      { sms_text: '€ and the rest', 'udh.mm.msg_id': '7', 'udh.mm.msg_part': '2', 'udh.mm.msg_parts': '2' },
    ],
    [
      submit({ content: `${'a'.repeat(152)}the long rest`, partRef: 4660 }),
      { sms_text: 'the long rest', 'udh.mm.msg_id': '4660' },
    ],
    [
      submit({ class: 0, protocol: 0x41, reportRequested: true, replyPath: true, rejectDuplicates: true }),
      { 'tp-dcs': '16', 'tp-pid': '65', 'tp-srr': '1', 'tp-rp': '1', 'tp-rd': '1' },
    ],
    [
      submit({ validity: validFor(3 * 86_400_000) }),
      { 'tp-vpf': '2', 'vp.validity_period': '169', sms_text: 'Hi' },
    ],
    [submit({ validity: { format: 'absolute', until: time } }), { 'tp-vpf': '3', sms_text: 'Hi' }],
    [
      submit({ validity: { format: 'enhanced', seconds: 90, singleShot: true } }),
      { 'tp-vpf': '1', 'vp.validity_period': '90', sms_text: 'Hi' },
    ],
    [
      submit({ content: Buffer.from('C0FFEE', 'hex'), ports: { destination: 16001, source: 16002 } }),
      { destination_port: '16001', originator_port: '16002', 'tp-dcs': '4' },
    ],
    [
      encodeDeliver({ number: 'Bank_24', time, content: 'Code 1904' }).pdus[0],
      { 'tp-oa': 'Bank_24', sms_text: 'Code 1904', 'scts.day': '15', 'scts.seconds': '56' },
    ],
    [
      encodeStatusReport({ number, reference: 9, time, dischargeTime: time, statusCode: 0 }),
      { 'tp-ra': '447700900123', 'tp-mr': '9', 'tp-mti': '2' },
    ],
  ];
  const fields = new Set(cases.flatMap(([, expected]) => Object.keys(expected)));
  const seen = await dissect(
    cases.map(([pdu]) => pdu),
    [...fields],
  );
  // Later versions print flags as words.
  const flags = { True: '1', False: '0' };
  const plain = seen.map((row) =>
    Object.fromEntries(Object.entries(row).map(([k, v]) => [k, flags[v] ?? v])),
  );
  expect(plain).toMatchObject(cases.map(([, expected]) => expected));
  expect(seen.filter((row) => '_ws.malformed' in row)).toEqual([]);
});

test("Python's mailbox module reads our mbox", async (context) => {
  requirePeer(context, 'python3');
  const card = Buffer.from('BEGIN:VCARD\r\nFN:Ada Quill\r\nEND:VCARD\r\n');
  const pdus = [
    { number, content: 'Привет 😀 '.repeat(9) },
    { number: 'A\nBcc: x', content: 'one\n\nFrom here on' },
    { number, content: card, ports: { source: 0, destination: 9204 } },
  ].flatMap((message) => encodeDeliver({ time, ...message }).pdus);
  const file = tempFile('sms.mbox', writeMbox(joinMessages(pdus.map((pdu) => ({ pdu })))));
  const script = `
import email, email.header, json, mailbox, sys
words = lambda text: str(email.header.make_header(email.header.decode_header(text)))
print(json.dumps([
    [words(m['From']), m['Bcc'], email.utils.parsedate_to_datetime(m['Date']).isoformat(),
     m.get_content_type(), m.get_payload(decode=True).decode()]
    for m in mailbox.mbox(sys.argv[1])]))`;
  const from = `${number} <${number}@sms.invalid>`;
  expect((await run('python3', ['-c', script, file])).json).toEqual([
    [from, null, time, 'text/plain', `${'Привет 😀 '.repeat(9)}\n`],
    ['A\nBcc: x <ABccx@sms.invalid>', null, time, 'text/plain', 'one\n\n>From here on\n'],
    [from, null, time, 'text/x-vcard', card.toString()],
  ]);
});
