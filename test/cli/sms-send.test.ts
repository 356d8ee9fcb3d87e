import { describe, expect, test } from 'vitest';
import { writePref } from '../../src/core/store/prefs.ts';
import { PHONEBOOK } from '../../src/core/virtual/services/phonebook/memory.ts';
import { tempFile } from '../support/files.ts';
import { NUMBER, sentBy } from '../support/messages.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const THREE_PARTS = 'word '.repeat(70);
const statuses = (items) => items.map(({ status }) => status);

describe('one message', () => {
  test('goes over a pseudo-terminal, and the network has it whole', async () => {
    const served = await servedPhone();
    const text = `Привет ${'🙂'.repeat(40)}`;
    const sent = await served.palm(['sms', 'send', '+44 (7700) 900-123', '--json'], { input: `${text}\n` });
    expect(sent).toMatchObject({ code: 0, stderr: '' });
    expect(sent.json).toMatchObject({
      number: NUMBER,
      encoding: 'ucs2',
      status: 'sent',
      parts: [{ reference: 1 }, { reference: 2 }],
    });
    const pdus = sent.json.parts.map(({ pdu }) => pdu);
    expect((await palm(['virtual', 'sent', '--json'])).json).toMatchObject([{ number: NUMBER, text, pdus }]);
  });

  test('a dry run needs no phone', async () => {
    const { json } = await palm(['sms', 'send', NUMBER, 'Hi', '--dry-run', '--json']);
    expect(json).toMatchObject({
      status: 'dry-run',
      parts: [{ status: 'dry-run', pdu: '0001000C91447700091032000002C834' }],
    });
  });

  test.each(['555;ATD112', '555\r\nAT+CMGD=1,4', '+44 7700 9OO123'])(
    '%j is refused before a byte is sent',
    async (number) => {
      const served = await servedPhone();
      const { code, error } = await served.palm(['sms', 'send', number, 'Hi', '--json']);
      expect([code, error.code, served.wire()]).toEqual([2, 'bad-number', '']);
    },
  );

  test('a name must match exactly one entry', async () => {
    const served = await servedPhone();
    await served.edit(PHONEBOOK, ({ SM }) =>
      SM.push({ index: 99, name: 'Ada Yarrow', number: '5550100', type: 129 }),
    );
    const send = (name) => served.palm(['sms', 'send', name, 'Hi', '--json']);
    expect((await send('yarrow')).json.number).toBe('5550100');
    expect((await send('Ada')).error.code).toBe('ambiguous');
    expect((await send('arro')).error).toMatchObject({
      code: 'bad-number',
      hint: expect.stringContaining('Ada Yarrow'),
    });
    expect(await sentBy(served)).toHaveLength(1);
  });

  test('a failure at the second part says which went', async () => {
    const served = await servedPhone({ quirks: ['send-fails=2@42'] });
    const { code, json, error } = await served.palm(['sms', 'send', NUMBER, THREE_PARTS, '--json']);
    expect([code, json.status, statuses(json.parts)]).toEqual([7, 'partial', ['sent', 'failed', 'unsent']]);
    expect(error).toMatchObject({
      message: expect.stringMatching(/part 1 of 3.*congestion/),
      device: '+CMS ERROR: 42',
    });
  });

  test('a link that drops after the PDU is exit 8, and the PDU went once', async () => {
    const served = await servedPhone({ quirks: ['hang-up-after=BODY'] });
    const { code, json } = await served.palm(['sms', 'send', NUMBER, THREE_PARTS, '--json']);
    expect([code, json.status, statuses(json.parts)]).toEqual([
      8,
      'unknown',
      ['unknown', 'unsent', 'unsent'],
    ]);
    expect((await sentBy(served))[0].pdus).toHaveLength(1);
  });

  test('a cancel while a part is on its way waits for its answer, and sends no more', async () => {
    const served = await servedPhone({ quirks: ['send-slow=1500'] });
    const running = served.startPalm(['sms', 'send', NUMBER, THREE_PARTS, '--json']);
    await eventually(() => served.wire().includes('\x1a'), 'the first PDU');
    running.child.kill('SIGINT');
    const { code, json } = await running.done;
    const went = json.parts.filter(({ status }) => status === 'sent').map(({ pdu }) => pdu);
    expect([code, json.status, went]).toEqual([130, 'partial', (await sentBy(served))[0].pdus]);
  });

  test('a text-mode phone refuses a long message before any of it goes', async () => {
    const served = await servedPhone({ quirks: ['text-only'] });
    expect((await served.palm(['sms', 'send', NUMBER, THREE_PARTS])).code).toBe(6);
    expect(await sentBy(served)).toEqual([]);
  });

  test('--wait-report waits for delivery, and people are told that the phone is virtual', async () => {
    const sent = await palm(['-p', 'virtual', 'sms', 'send', NUMBER, THREE_PARTS, '--wait-report', '1m']);
    expect(sent).toMatchObject({
      code: 0,
      stdout: `Delivered 3 parts (gsm7) to ${NUMBER} (virtual phone)\n`,
    });
  });

  test('on a terminal, more parts than the preference allows need a yes', async () => {
    await writePref('sms.warn-over', '2');
    for (const [answer, code, messages] of [
      ['n', 1, 0],
      ['y', 0, 1],
    ]) {
      const terminal = palmOnTerminal(['-p', 'virtual', 'sms', 'send', NUMBER, THREE_PARTS]);
      await terminal.waitFor(/in 3 parts.*\[y\/N\]/s);
      terminal.type(`${answer}\r`);
      expect((await terminal.done).code).toBe(code);
      expect((await palm(['virtual', 'sent', '--json'])).json).toHaveLength(messages);
    }
  });
});

describe('a batch', () => {
  const TABLE = 'number;text\r\n5550100;Grüße\r\n5550101;Two\r\n5550102;"Three; and\r\nmore"\r\n';
  const sendBatch = (served, content, ...flags) =>
    served.palm([
      'sms',
      'send',
      '--json',
      '--batch',
      tempFile('batch.csv', Buffer.from(content, 'latin1')),
      ...flags,
    ]);

  test('goes over one connection, and a number that the network refuses does not stop the rest', async () => {
    const served = await servedPhone({ quirks: ['bad-number=5550101'] });
    const { code, lines } = await sendBatch(served, TABLE, '--rate', '100/s');
    expect([code, lines.map(({ row }) => row), statuses(lines)]).toEqual([
      7,
      [2, 3, 4],
      ['sent', 'failed', 'sent'],
    ]);
    expect((await sentBy(served)).map(({ text }) => text)).toEqual(['Grüße', 'Three; and\nmore']);
    expect(served.commands().filter((command) => command === 'AT+CMGF?')).toHaveLength(1);
  });

  test('a bad row stops it before a byte is sent, unless it is to be skipped', async () => {
    const served = await servedPhone();
    const table = TABLE.replace('5550101', '555O101');
    const refused = await sendBatch(served, table);
    expect([refused.code, refused.error.message, served.wire()]).toEqual([
      2,
      expect.stringContaining('row 3: "555O101"'),
      '',
    ]);
    const { code, lines } = await sendBatch(served, table, '--skip-invalid');
    expect([code, statuses(lines)]).toEqual([7, ['sent', 'failed', 'sent']]);
  });

  test('after the phone is lost, every row still gets its line', async () => {
    const served = await servedPhone({ quirks: ['hang-up-after=BODY'] });
    const { code, lines } = await sendBatch(served, TABLE);
    expect([code, statuses(lines)]).toEqual([8, ['unknown', 'failed', 'failed']]);
  });

  test('--rate holds the next row back, and a cancel in the pause sends nothing more', async () => {
    const served = await servedPhone();
    const running = served.startPalm([
      'sms',
      'send',
      '--json',
      '--batch',
      tempFile('b.csv', TABLE),
      '--rate',
      '1/h',
    ]);
    await running.waitFor(/"sent"/);
    running.child.kill('SIGTERM');
    const { code, lines } = await running.done;
    expect([code, statuses(lines), (await sentBy(served)).length]).toEqual([
      143,
      ['sent', 'failed', 'failed'],
      1,
    ]);
  });
});
