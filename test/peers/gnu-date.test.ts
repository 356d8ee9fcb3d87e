import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { palm, requirePeer, run } from '../support/run.ts';

const ZONES = [
  'UTC',
  'Europe/Berlin',
  'Europe/Dublin',
  'America/New_York',
  'America/Sao_Paulo',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'Pacific/Apia',
  'AAA3:30BBB,J60/1,280/-1',
];
const EVERY_CODE =
  '+%a %A %b %B %c %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %N %p %P %q %r %R %s %S %T %u %U %V %w %W %x %X %y %Y %z %:z %::z %Z %% %t %-d %_m %0e %^a %5j %3N %10B';
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

beforeEach((context) =>
  requirePeer(context, 'GNU date', ['sh', '-c', 'date --version | grep GNU && test -d /usr/share/zoneinfo']),
);

/** Both programs convert the lines; the first few that they disagree on are shown. */
async function expectAgreement(lines, TZ, ours, theirs = ours) {
  const options = { input: `${lines.join('\n')}\n`, env: { TZ } };
  const results = await Promise.all([
    palm(['date', '-f', '-', ...ours], options),
    run('date', ['-f', '-', ...theirs], options),
  ]);
  expect(results.map(({ code, stderr }) => [code, stderr.slice(0, 500)])).toEqual([
    [0, ''],
    [0, ''],
  ]);
  const [mine, gnu] = results.map(({ stdout }) => stdout.split('\n'));
  expect(mine).toHaveLength(lines.length + 1);
  expect(
    lines
      .map((line, at) => [line, mine[at], gnu[at]])
      .filter(([, a, b]) => a !== b)
      .slice(0, 3),
  ).toEqual([]);
}

const instants = (first, last, numRuns) =>
  fc.sample(fc.noBias(fc.integer({ min: Date.parse(first) / 1000, max: Date.parse(last) / 1000 })), numRuns);

test.each(ZONES)('every strftime code, in %s', async (zone) => {
  // The C library applies a POSIX rule only from 1970.
  const early = zone.includes(',')
    ? []
    : [...instants('1000-01-02', '9999-12-30', 300), ...instants('1900-01-01', '1970-01-01', 300)];
  const lines = [...early, ...instants('1971-01-01', '2060-01-01', 1000)].map((unix) => `@${unix}`);
  await expectAgreement(lines, zone, [EVERY_CODE]);
});

test('every half hour around the clock changes', async () => {
  const lines = [1774746000, 1792890000, 4109878800].flatMap((change) =>
    Array.from({ length: 200 }, (_, step) => `@${change + ((step >> 1) - 50) * 1800 - (step & 1)}`),
  );
  await expectAgreement(lines, 'Europe/Berlin', ['--to', 'iso'], ['-Iseconds']);
});

// GNU date refuses the local zone's own abbreviations out of season, so these zones use none of the ones below.
test.each(['Europe/Lisbon', 'America/Sao_Paulo', 'Australia/Lord_Howe'])(
  'spellings of mail and log dates, in %s',
  async (zone) => {
    const zones = [
      'GMT',
      'UT',
      'EST',
      'EDT',
      'CST',
      'MDT',
      'PST',
      'JST',
      'CEST',
      '+0530',
      '-0330',
      '-0000',
      '+1245',
      '-0500 (EST)',
    ];
    const lines = instants('1972-01-01', '2049-12-30', 2800).map((unix, index) => {
      const date = new Date(unix * 1000);
      const [weekday, day, month, year, time] = date.toUTCString().split(/,? /);
      const [iso] = date.toISOString().split('T');
      const named = zones[index % zones.length];
      const spellings = [
        `${weekday}, ${day} ${month} ${year} ${time} ${named}`,
        `${Number(day)}  ${MONTHS[date.getUTCMonth()].toUpperCase()} ${year.slice(2)} ${time.slice(0, 5)} ${named}`,
        `${weekday}, ${day}-${month.toLowerCase()}-${year} ${time} ${named}`,
        `${weekday} ${month} ${day} ${time} ${named} ${year}`,
        `${iso}T${time}.25${['Z', '+01:00', '-0930'][index % 3]}`,
        // Noon is never skipped or repeated, where GNU date follows another rule.
        `${iso} 12${time.slice(2)}`,
        `${weekday} ${month} ${day} 12${time.slice(2)} ${year}`,
        `${day} ${month} ${year} 12${time.slice(2)}`,
        `${month} ${day}, ${year} 12${time.slice(2)} pm`,
      ];
      return spellings[index % spellings.length];
    });
    await expectAgreement(lines, zone, ['--asctime-local'], ['-R']);
  },
);

test('the trailer dates of the installed Debian changelogs', async (context) => {
  const files = (existsSync('/usr/share/doc') ? readdirSync('/usr/share/doc') : [])
    .map((name) => `/usr/share/doc/${name}/changelog.Debian.gz`)
    .filter((file) => existsSync(file));
  if (files.length === 0) context.skip('no Debian changelogs are installed');
  const trailers = files.flatMap(
    (file) =>
      gunzipSync(readFileSync(file))
        .toString('latin1')
        .match(/^ -- .*> +\S.*$/gm) ?? [],
  );
  const dates = [...new Set(trailers.map((line) => line.replace(/.*> +/, '')))];
  // Some maintainers wrote dates that GNU date refuses too.
  const { stderr } = await run('date', ['-f', '-'], { input: dates.join('\n'), env: { LANG: 'C' } });
  const valid = dates.filter((date) => !stderr.includes(`'${date}'`));
  expect(valid.length).toBeGreaterThan(dates.length * 0.99);
  await expectAgreement(valid, 'UTC', ['--to', 'unix'], ['+%s']);
});
