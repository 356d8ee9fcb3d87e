import { expect, test } from 'vitest';
import { writePref } from '../../src/core/store/prefs.ts';
import { decodePdu } from '../../src/core/sms/decode.ts';
import { tempFile } from '../support/files.ts';
import { palm } from '../support/run.ts';

const HI = '0001000C91447700091032000002C834';
const encode = (args, options?) => palm(['sms', 'encode', '--json', '+44 7700 900123', ...args], options);
const encoded = async (args, options?) => decodePdu((await encode(args, options)).json.parts[0].pdu);

test('encode gives each PDU with its length, and takes stdin without its last line end', async () => {
  expect((await encode([], { input: 'Hi\n' })).json).toEqual({
    number: '+447700900123',
    encoding: 'gsm7',
    parts: [{ pdu: HI, length: 15 }],
  });
});

test('flags shape the PDU, and beat the preferences', async () => {
  await writePref('sms.validity', '1h');
  await writePref('sms.report', 'on');
  await writePref('sms.smsc', '+447700900000');
  expect(await encoded(['Hi'])).toMatchObject({
    validity: { seconds: 3600 },
    reportRequested: true,
    smsc: '+447700900000',
  });
  const flags =
    '--flash --validity 3d --smsc 5550199 --no-report --encoding ucs2 --reply-path --reject-duplicates';
  expect(await encoded(['Hi', ...flags.split(' '), '--protocol', 'replace1'])).toMatchObject({
    class: 0,
    validity: { seconds: 3 * 86_400 },
    smsc: '5550199',
    reportRequested: false,
    encoding: 'ucs2',
    replyPath: true,
    rejectDuplicates: true,
    protocol: 0x41,
  });
});

test('data and attachments go to their ports', async () => {
  expect(await encoded(['--data', 'c0 ff', '--dest-port', '16001', '--source-port', '7'])).toMatchObject({
    data: 'C0FF',
    ports: { destination: 16001, source: 7 },
  });
  const event = 'BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n';
  const file = tempFile('event.vcs', Buffer.from(`\ufeff${event}`, 'utf16le'));
  const { ports, data } = await encoded(['--attach', file]);
  expect([ports.destination, Buffer.from(data, 'hex').toString()]).toEqual([9205, event]);
});

test.each([
  [[''], /empty/],
  [['a'.repeat(1531)], /11 parts, and the limit is 10/],
  [['Hi', '--data', '00'], /cannot go with --data/],
  [['--attach', __filename], /neither a vCard nor/],
  [['Hi', '--validity', '2001-01-01T00:00:00Z'], /not in the future/],
])('encode refuses bad input (%#)', async (args, cause) => {
  const { code, error } = await encode(args);
  expect([code, error.message]).toEqual([2, expect.stringMatching(cause)]);
});

test('decode reads a pasted exchange, and carries on after a bad PDU', async () => {
  const input = `+CMGL: 1,2,,15\r\n${HI}\r\n0001\r\n${HI.toLowerCase()}\r\n\r\nOK\r\n`;
  const { code, lines, error } = await palm(['sms', 'decode', '-', '--json'], { input });
  expect(lines).toMatchObject([{ text: 'Hi' }, { text: 'Hi', pdu: HI }]);
  expect([code, error.code, error.message]).toEqual([2, 'bad-pdu', expect.stringMatching(/^line 3: /)]);
});

test('decode joins parts, and shows control characters escaped', async () => {
  const text = `\x1b[2J${'я'.repeat(80)}`;
  const { stdout } = await palm(['sms', 'encode', '5550100', text]);
  const shown = await palm(['sms', 'decode', '--join', ...stdout.trim().split('\n').reverse()]);
  expect(shown.stdout).toContain(`\n\n\\x1b[2J${'я'.repeat(80)}\n`);
});
