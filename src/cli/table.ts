// Columns aligned for a terminal, by display width.
import stringWidth from 'string-width';
import type { Style } from './style.ts';

export interface TableColumn {
  readonly title: string;
  readonly align?: 'right';
  /** The column may be cut short to keep a row on one line. */
  readonly shrink?: boolean;
}

const GAP = '  ';
const NARROWEST = 12;

export function renderTable(
  columns: readonly TableColumn[],
  rows: readonly (readonly string[])[],
  terminalWidth: number,
  style: Style,
): string {
  const titles = columns.map(({ title }) => title.toUpperCase());
  const widths = columnWidths(columns, [titles, ...rows], terminalWidth);
  const lastStart = widths.slice(0, -1).reduce((sum, width) => sum + width + GAP.length, 0);
  const room = terminalWidth - lastStart;
  const line = (cells: readonly string[]): string => {
    const fitted = cells.map((cell, index) => fit(cell, widths[index] ?? 0, columns[index]?.align));
    const last = fitted.pop()?.trimEnd() ?? '';
    // What may not be cut short goes on below, in its own column.
    const pieces = room >= NARROWEST ? fold(last, room) : [last];
    return [...fitted, pieces.join(`\n${' '.repeat(lastStart)}`)].join(GAP).trimEnd();
  };
  return [style.bold(line(titles)), ...rows.map(line), ''].join('\n');
}

/** Each column is as wide as its widest cell. Those that may shrink give way, the widest first. */
function columnWidths(
  columns: readonly TableColumn[],
  rows: readonly (readonly string[])[],
  terminalWidth: number,
): number[] {
  const widths = columns.map((_, index) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[index] ?? '')), 0),
  );
  let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - terminalWidth;
  for (const [index, width] of [...widths.entries()].sort((a, b) => b[1] - a[1])) {
    const cut = columns[index]?.shrink ? Math.max(0, Math.min(excess, width - NARROWEST)) : 0;
    widths[index] = width - cut;
    excess -= cut;
  }
  return widths;
}

function fit(text: string, width: number, align: TableColumn['align']): string {
  const shown = stringWidth(text) > width ? `${startOf(text, width - 1)}…` : text;
  const padding = ' '.repeat(width - stringWidth(shown));
  return align === 'right' ? padding + shown : shown + padding;
}

/** Breaks after a space or a comma, or else between two bytes of hex. */
function fold(text: string, width: number): string[] {
  const pieces: string[] = [];
  let rest = text;
  while (stringWidth(rest) > width) {
    const start = startOf(rest, width - (width % 2)) || rest;
    const piece = /^.*[ ,]/.exec(start)?.[0] ?? start;
    pieces.push(piece.trimEnd());
    rest = rest.slice(piece.length);
  }
  return [...pieces, rest];
}

/** As many whole characters as fit the width. */
function startOf(text: string, width: number): string {
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (stringWidth(kept + segment) > width) break;
    kept += segment;
  }
  return kept;
}
