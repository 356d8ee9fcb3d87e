import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { attachmentOf } from '../../../src/core/sms/attachment.ts';
import { encodeDeliver } from '../../../src/core/sms/encode.ts';
import { readArchive, writeArchive } from '../../../src/core/sms/files/archive.ts';
import { readBatch } from '../../../src/core/sms/files/batch.ts';
import { writeMessageTable } from '../../../src/core/sms/files/csv.ts';
import { joinMessages } from '../../../src/core/sms/message.ts';
import { fixture } from '../../support/files.ts';

const received = (number, content) =>
  joinMessages(
    encodeDeliver({ number, content, time: '2024-03-15T12:34:56+01:00' }).pdus.map((pdu) => ({ pdu })),
  );

describe('the JSON export', () => {
  test('version 1 opens whole', () => {
    const archived = readArchive(readFileSync(fixture('formats/palm-messages-v1.json'), 'utf8'));
    const parts = archived.flatMap(({ pdus, status }) => pdus.map((pdu) => ({ pdu, status })));
    expect(archived.map(({ storage }) => storage)).toEqual(['SM', 'ME']);
    expect(joinMessages(parts)).toMatchObject([
      { status: 'unread', number: '+447700900123', text: expect.stringMatching(/^Паром.*у меня\.$/) },
      { status: 'unsent', number: '5550100', text: 'Back at six' },
    ]);
  });

  test('a listing reads like an export', () => {
    const messages = received('5550100', 'Hi');
    expect(readArchive(JSON.stringify(messages))).toEqual(readArchive(writeArchive(messages)));
  });

  test.each([
    ['', /empty/],
    ['number,text', /not JSON/],
    ['{"format":"palm-messages","version":2}', /newer/],
    ['[{"pdus":["00\\r\\nAT"]}]', /messages\[0\].pdus/],
    ['[{"pdus":["00"],"status":"lost"}]', /messages\[0\].status/],
  ])('%j is refused', (text, cause) => expect(() => readArchive(text)).toThrow(cause));
});

test('the CSV export holds no formula', () => {
  const table = writeMessageTable([...received('=CMD()', '@SUM(A1)'), ...received('+447700900123', 'Hi')]);
  expect(table).toContain(",'=CMD(),2024-03-15T12:34:56+01:00,'@SUM(A1),");
  expect(table).toContain(',+447700900123,');
});

describe('a batch', () => {
  const rows = [
    { number: '+447700900123', text: 'Hi, Ada', problem: null },
    { number: '5550100', text: 'Two', problem: null },
  ];
  test.each([
    'number,text\r\n+44 7700 900123,"Hi, Ada"\r\n555-0100,Two\r\n',
    'Reminders\n\nName;Message;Phone\nAda;Hi, Ada;+447700900123\n;;\nBo;Two;5550100',
    '+447700900123\tHi, Ada\n5550100\tTwo\n',
    '{"number":"+447700900123","text":"Hi, Ada"}\n\n{"number":"5550100","text":"Two"}\n',
    JSON.stringify(rows, null, 2),
  ])('reads %j', (text) => expect(readBatch(text)).toMatchObject(rows));

  test.each([
    ['number,text\n5550100,Hi, Ada', /more than 2 cells/],
    ['number,text\n4.47701E+11,Hi', /spreadsheet/],
    ['number,text\n555;ATD,Hi', /not a phone number/],
    ['number,text\n5550100,', /text is missing/],
    ['\n{"number":5550100,"text":"Hi"}', /must be a string/],
    ['\n{"number":"5550100","te', /not valid JSON/],
  ])('marks row 2 of %j', (text, cause) => {
    expect(readBatch(text)).toMatchObject([{ row: 2, problem: { message: expect.stringMatching(cause) } }]);
  });

  test('a missing column and too many rows are refused', () => {
    expect(() => readBatch('number,name\n5550100,Ada')).toThrow('no "text" column');
    expect(() => readBatch('{}\n'.repeat(10_001))).toThrow('limit is 10000');
  });
});

test.each([
  [{ ports: { destination: 9204 }, data: '4142' }, 'vcard'],
  [{ ports: { destination: 228 }, text: 'AB' }, 'vcalendar'],
  [{ ports: { destination: 2948 }, data: '4142' }, 'wap-push'],
  [{ data: '4142' }, 'data'],
  [{ text: 'BEGIN:VCARD\r\n' }, 'vcard'],
  [{ text: 'Hi' }, undefined],
])('%j carries %s', (message, kind) => {
  expect(attachmentOf({ ports: null, text: null, data: null, ...message })?.kind).toBe(kind);
});
