import stringWidth from 'string-width';
import { argument, defineBody, option } from '../../cli/command.ts';
import { daysInMonth } from '../../core/date/calendar.ts';
import { weeksOf, type Month } from '../../core/date/month.ts';
import { ENGLISH, type Names } from '../../core/date/names.ts';
import { givenMonth } from './given-month.ts';
import { LOCALE, ZONE_OPTIONS } from './options.ts';
import { loadSettings } from './settings.ts';

interface Grid extends Month {
  readonly name: string;
  readonly daysInMonth: number;
  /** The weekday of each column, 0 for Sunday. */
  readonly weekdays: readonly number[];
  readonly weeks: readonly (readonly (number | null)[])[];
}

const MONTHS_ACROSS = 3;

export default defineBody({
  arguments: {
    words: argument('[month...]', "2026-12, 'Dec 2026', a date, or a year (default: this month)"),
  },
  options: { monday: option('-m, --monday', 'start the week on Monday'), locale: LOCALE, ...ZONE_OPTIONS },
  examples: [
    { about: 'This month', command: 'palm date cal' },
    { about: 'A month as Germans lay it out', command: 'palm date cal 2026-12 --monday --locale de' },
  ],
  async run({ out }, options) {
    const settings = await loadSettings(options);
    const text = options.words.length > 0 ? options.words.join(' ') : undefined;
    const wholeYear = /^\d{4}$/.test(text ?? '');
    const months = wholeYear ? ENGLISH.months.long.map((name) => `${name} ${text}`) : [text];
    const grids = months.map((month) =>
      gridOf(givenMonth(settings, month), options.monday ? 1 : 0, settings.names),
    );

    const today = settings.date(undefined).moment;
    const blocks = grids.map((grid) =>
      drawGrid(grid, settings.names, (day, cell) =>
        day === today.day && grid.month === today.month && grid.year === today.year
          ? out.style.bold(out.style.green(cell))
          : cell,
      ),
    );
    const rows: string[] = [];
    while (blocks.length > 0) rows.push(sideBySide(blocks.splice(0, MONTHS_ACROSS)));
    out.result(wholeYear ? grids : grids[0], () => out.write(rows.join('\n')));
  },
});

function gridOf({ year, month }: Month, firstWeekday: number, names: Names): Grid {
  return {
    year,
    month,
    name: names.monthsAlone.long[month - 1] ?? '',
    daysInMonth: daysInMonth(year, month),
    weekdays: Array.from({ length: 7 }, (_, column) => (firstWeekday + column) % 7),
    weeks: weeksOf({ year, month }, firstWeekday),
  };
}

function drawGrid(grid: Grid, names: Names, mark: (day: number, cell: string) => string): string[] {
  const cut = names.weekdays.short.map((name) => [...name].slice(0, 2).join(''));
  // Where two letters are too wide or do not tell the days apart, the language's own initials do.
  const headings =
    new Set(cut).size === 7 && cut.every((name) => stringWidth(name) <= 2) ? cut : names.weekdays.narrow;
  const width = Math.max(2, ...headings.map((name) => stringWidth(name)));
  const row = (cells: readonly string[]): string =>
    cells.map((cell) => spaces(width - stringWidth(cell)) + cell).join(' ');
  const title = `${grid.name} ${grid.year}`;
  return [
    spaces((7 * width + 6 - stringWidth(title)) >> 1) + title,
    row(grid.weekdays.map((weekday) => headings[weekday] ?? '')),
    ...grid.weeks.map((week) => row(week.map((day) => (day === null ? '' : mark(day, String(day)))))),
  ];
}

function sideBySide(blocks: readonly (readonly string[])[]): string {
  const width = Math.max(...blocks.flat().map((line) => stringWidth(line))) + 3;
  return Array.from({ length: Math.max(...blocks.map((block) => block.length)) }, (_, index) => {
    const cells = blocks.map((block) => block[index] ?? '');
    return `${cells
      .map((cell) => cell + spaces(width - stringWidth(cell)))
      .join('')
      .trimEnd()}\n`;
  }).join('');
}

function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}
