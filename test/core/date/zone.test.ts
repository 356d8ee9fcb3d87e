import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zoneNamed } from '../../../src/commands/date/preferences.ts';
import { intlZone } from '../../../src/core/date/zone/intl-zone.ts';
import { posixZone } from '../../../src/core/date/zone/posix-zone.ts';
import { tzifZone } from '../../../src/core/date/zone/tzif.ts';
import { requirePeer } from '../../support/run.ts';
import { convert, failure } from './helpers.ts';

test.each([
  ['europe/berlin', '+01:00', '+02:00'],
  ['CET', '+01:00', '+02:00'],
  ['cest', '+02:00', '+02:00'],
  ['EST', '-05:00', '-05:00'],
  ['+0530', '+05:30', '+05:30'],
  ['-3:30', '-03:30', '-03:30'],
  ['+9', '+09:00', '+09:00'],
  ['GMT+9:00', '+09:00', '+09:00'],
  ['Y', '-12:00', '-12:00'],
  ['dsNone', '+00:00', '+00:00'],
  ['dsUSA', '-05:00', '-04:00'],
  ['dsAustralia', '+11:00', '+10:00'],
  ['dsWesternEuropean', '+00:00', '+01:00'],
  ['dsMiddleEuropean', '+01:00', '+02:00'],
  ['dsEasternEuropean', '+02:00', '+03:00'],
  ['dsGreatBritain', '+00:00', '+01:00'],
  ['dsRumania', '+02:00', '+03:00'],
  ['dsTurkey', '+02:00', '+03:00'],
  ['dsAustraliaShifted', '+11:00', '+10:00'],
  ['dsusa-0800', '-08:00', '-07:00'],
  ['dsNone+0200', '+02:00', '+02:00'],
])('%s is %s in January 2000 and %s in July', (zone, january, july) => {
  expect(['2000-01-15', '2000-07-15'].map((date) => convert(date, { zone, strftime: '%:z' }))).toEqual([
    january,
    july,
  ]);
});

test.each([
  'Mars/Olympus',
  '+2400',
  '+0160',
  'IST',
  'J',
  'dsMars',
  'dsUSA+x',
  '../../etc/passwd',
  'zone.tab',
  'Europe',
  '',
])('%j is not a zone', (name) => expect(failure(() => zoneNamed(name)).code).toBe('bad-zone'));

test("a rule at another offset changes the clocks at that zone's own hour", () => {
  const [rule, place] = ['dsUSA-0800', 'America/Los_Angeles'].map(zoneNamed);
  for (const change of [1772964000, 1793523600]) {
    const around = (zone) => [change - 1, change].map((unix) => zone.periodAt(unix).offset);
    expect(new Set(around(place)).size).toBe(2);
    expect(around(rule)).toEqual(around(place));
  }
});

test.each([
  ['Europe/Berlin', '2026-03-29T02:30', '2026-03-29T03:30:00+02:00'],
  ['Europe/Berlin', '2026-10-25T02:30', '2026-10-25T02:30:00+02:00'],
  ['Europe/Berlin', '2026-10-25T03:00', '2026-10-25T03:00:00+01:00'],
  // The two examples of RFC 5545 3.3.5.
  ['America/New_York', '2007-11-04T01:30', '2007-11-04T01:30:00-04:00'],
  ['America/New_York', '2007-03-11T02:30', '2007-03-11T03:30:00-04:00'],
  ['Pacific/Apia', '2011-12-30T12:00', '2011-12-31T12:00:00+14:00'],
])('in %s, the skipped or repeated %s is %s', (zone, wall, iso) => expect(convert(wall, { zone })).toBe(iso));

test('an offset with seconds is shortened without moving the instant', () => {
  expect(convert('1880-01-01T00:00Z', { zone: 'Europe/Berlin' })).toBe('1880-01-01T00:53:00+00:53');
  expect(convert('1880-01-01T00:00Z', { zone: 'Europe/Berlin', strftime: '%T%::z' })).toBe(
    '00:53:28+00:53:28',
  );
});

test.each([
  ['Europe/Berlin', 'CET-1CEST,M3.5.0,M10.5.0/3'],
  ['Australia/Lord_Howe', '<+1030>-10:30<+11>-11,M10.1.0,M4.1.0'],
  ['America/Denver', 'MST7MDT'],
])("the database, the runtime's data and a POSIX rule agree on %s", (name, rule) => {
  const zones = [zoneNamed(name), intlZone(name), posixZone(rule)];
  const property = fc.property(fc.integer({ min: 1_230_000_000, max: 4_000_000_000 }), (unix) => {
    const [first, ...others] = zones
      .map((zone) => zone.periodAt(unix))
      .map(({ offset, isDst }) => [offset, isDst]);
    expect(others).toEqual([first, first]);
  });
  fc.assert(property, { numRuns: 300 });
});

test('a zone file that is cut short is not used', (context) => {
  const file = '/usr/share/zoneinfo/Europe/Berlin';
  requirePeer(context, 'tzdata', ['test', '-f', file]);
  const bytes = readFileSync(file);
  expect(tzifZone('whole', bytes).periodAt(0).abbreviation).toBe('CET');
  for (const length of [0, 30, 100, bytes.length - 40, bytes.length - 1])
    expect(tzifZone('cut', bytes.subarray(0, length))).toBeNull();
});
