import { describe, expect, test } from 'vitest';
import { tempDir, tempFile } from '../support/files.ts';
import { palm, PALM_BIN, run, startPalm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const MAIL = 'Sun, 06 Nov 1994 08:49:37 GMT';
const date = (words, options = {}) => palm(['date', ...words], { env: { TZ: 'Europe/Berlin' }, ...options });

test.each([
  [[MAIL], 'Sun, 06 Nov 1994 09:49:37 +0100'],
  [['-u', '--from', 'palm', '2866956577'], MAIL],
  [['6', 'Nov', '1994', '03:49', '-0500', '--keep-zone', '+%F %R %z'], '1994-11-06 03:49 -0500'],
  [['-d', '2000-02-07', '--template', '^0z ^2l ^4r', '--locale', 'ru'], '07 февраля 2000'],
  [
    ['1994-11-06 03:49', '--in-zone', 'EST', '--add', '-90m', '--to', 'dfDMYLong,tfColonAMPM', '--weekday'],
    'Sun 6 Nov 1994 8:19 am',
  ],
  [['diff', '2026-03-28', '2026-03-30T01:02'], '2d1h2m'],
  [['diff', '2026-03-30', '2026-03-28', '--unit', 'h'], '-47'],
  [['nth', 'third', 'friday', '2026-12', '--add', '-1d', '--to', 'iso'], '2026-12-17T00:00:00+01:00'],
  [['zone', 'EST', '--to', 'seconds'], '-18000'],
  [['zone', '-05:00', '--to', 'seconds'], '-18000'],
  [['zone', '-3600', '--to', 'hhmm'], '-0100'],
  [['zone', '-18059', '--dst', '--to', 'hhmm'], '-0400'],
  [['zone', '--at', '2026-01-01', '--dst', '--to', 'abbreviation'], 'CEST'],
  [['zone', '-0700', '--country', 'US', '--to', 'description'], 'USA (Mountain)'],
  [
    ['cal', '2026-02', '--monday'],
    '   February 2026\nMo Tu We Th Fr Sa Su\n                   1\n 2  3  4  5  6  7  8\n 9 10 11 12 13 14 15\n16 17 18 19 20 21 22\n23 24 25 26 27 28',
  ],
])('palm date %j', async (words, text) => {
  expect(await date(words)).toMatchObject({ code: 0, stdout: `${text}\n`, stderr: '' });
});

test('with no input it is now', async () => {
  const before = Math.floor(Date.now() / 1000);
  const printed = Date.parse((await date([])).stdout) / 1000;
  expect(printed).toBeGreaterThanOrEqual(before);
  expect(printed).toBeLessThanOrEqual(Date.now() / 1000);
});

test('a plain run uses no Intl and reads no chunk', async () => {
  const spy = tempFile('spy.cjs', `delete globalThis.Intl; require('node:vm').compileFunction = null;`);
  const result = await run(process.execPath, ['-r', spy, PALM_BIN, 'date', MAIL]);
  expect(result).toMatchObject({ code: 0, stdout: 'Sun, 06 Nov 1994 08:49:37 +0000\n' });
});

test('zones work with no zone database', async () => {
  const { stdout } = await date([MAIL, '--to', 'iso'], { env: { TZ: 'Asia/Tokyo', TZDIR: tempDir() } });
  expect(stdout).toBe('1994-11-06T17:49:37+09:00\n');
});

describe('--json', () => {
  test('of a date', async () => {
    expect((await date([MAIL, '--json', '--to', 'dfDMYLong'])).json).toEqual({
      iso: '1994-11-06T09:49:37+01:00',
      unix: 784111777,
      palm: 2866956577,
      palmLocal: 2866960177,
      days: 33182,
      packed: 46438,
      year: 1994,
      month: 11,
      day: 6,
      hour: 9,
      minute: 49,
      second: 37,
      weekday: 0,
      offset: 3600,
      input: { format: 'rfc822', zone: 'GMT' },
      text: '6 Nov 1994',
    });
  });

  test.each([
    [['1903-01-01'], { palm: null, palmLocal: null, days: null, packed: null }],
    [
      ['info', '2026-12-18T13:05'],
      {
        weekdayName: 'Friday',
        daysInMonth: 31,
        dayOfYear: 352,
        dayOfMonth: { name: 'third Friday' },
        packedTime: 0x0d05,
      },
    ],
    [['diff', '@0', '@90'], { from: '1970-01-01T01:00:00+01:00', text: '1m30s', seconds: 90, minutes: 1 }],
    [['zone', '+0900'], { name: '+0900', hhmm: '+0900', offset: 32400, dst: false, description: 'GMT+9:00' }],
    [['zone', 'Europe/Dublin', '--at', '2026-07-01'], { offset: 3600, dst: true, description: 'Ireland' }],
    [['cal', 'feb', '2026'], { year: 2026, month: 2, daysInMonth: 28, weekdays: [0, 1, 2, 3, 4, 5, 6] }],
  ])('of %j', async (words, json) => expect((await date([...words, '--json'])).json).toMatchObject(json));

  test('of the formats', async () => {
    const { json } = await date(['formats', '--json']);
    expect(['date', 'time'].map((kind) => json.filter((row) => row.kind === kind).length)).toEqual([17, 9]);
    expect(json).toContainEqual({
      name: 'tfDotAMPM',
      kind: 'time',
      example: '1.00 pm',
      readable: true,
      separator: '.',
      suffix: 'pm',
      is24Hour: false,
    });
  });
});

test.each([
  [['784111777'], 'ambiguous'],
  [['2040-02-07', '--to', 'palm'], 'out-of-range'],
  [['-u', '--zone', 'EST'], 'usage'],
  [['+%Q'], 'usage'],
  [['--from', 'palm'], 'usage'],
  [['--locale', 'xx'], 'usage'],
  [['dif', '@0', '@1'], 'usage'],
  [['zone', '86400'], 'out-of-range'],
  [['zone', '+2500'], 'bad-zone'],
  [['-f', 'absent.txt'], 'read-failed'],
])('%j is refused', async (words, code) => {
  const result = await date([...words, '--json']);
  expect([result.code, result.stdout, result.error.code]).toEqual([2, '', code]);
});

test('a mistyped TZ is an error, not UTC', async () => {
  expect(await date([], { env: { TZ: 'Europe/Berlim' } })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('TZ is "Europe/Berlim"'),
  });
});

describe('-f', () => {
  const input = `${MAIL}\n31 Feb 1994 08:49\n\n@1\n`;

  test('keeps the rows aligned, names the bad line and exits with 7', async () => {
    expect(await date(['-f', tempFile('dates.txt', input), '--to', 'unix'])).toMatchObject({
      code: 7,
      stdout: '784111777\n\n\n1\n',
      stderr:
        'palm: line 2: "31 Feb 1994 08:49": day 31 is not in February 1994\npalm: 1 of 4 lines could not be converted\n',
    });
  });

  test('with --json gives an object for each line that is not blank', async () => {
    const result = await date(['-f', '-', '--json'], { input });
    const rows = result.stdout.split('\n').map((line) => line && JSON.parse(line));
    expect(rows).toMatchObject([
      { unix: 784111777, offset: 3600 },
      { error: { code: 'bad-date' }, line: 2 },
      '',
      { unix: 1 },
      '',
    ]);
    expect([result.code, result.error.code]).toEqual([7, 'partial']);
  });

  test.each([[['-f', '-']], [['--in-text']]])(
    '%j answers each line while the input stays open',
    async (words) => {
      const running = startPalm(['date', ...words, '--to', 'unix'], { keepStdin: true });
      for (const second of [1, 2]) {
        running.child.stdin.write(`1970-01-01T00:00:0${second}Z\n`);
        await running.waitFor(new RegExp(`${second}\\n`));
      }
      running.child.kill('SIGINT');
      expect(await running.done).toMatchObject({ signal: 'SIGINT', stdout: '1\n2\n' });
    },
  );

  test('ends quietly when its reader goes, and fails when the disk is full', async () => {
    const shell = (line) => run('bash', ['-c', line, process.execPath, PALM_BIN]);
    expect(
      await shell('yes @1 2>/dev/null | "$0" "$1" date -f - --to unix | head -1; exit ${PIPESTATUS[1]}'),
    ).toMatchObject({ code: 0, stdout: '1\n', stderr: '' });
    expect(await shell('echo @1 | "$0" "$1" date -f - >/dev/full')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no space left'),
    });
  });

  test('shows control characters escaped on a terminal', async () => {
    const file = tempFile('log.txt', '\x1b]0;title\x07 1970-01-01T00:00:09Z\n');
    expect((await palmOnTerminal(['date', '-f', file, '--in-text', '--to', 'unix']).done).raw).toBe(
      '\\x1b]0;title\\x07 9\r\n',
    );
  });
});
