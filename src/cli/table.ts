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
  const widths = titles.map((title, index) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[index] ?? '')), title.length),
  );
  let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - terminalWidth;
  for (const [index, width] of [...widths.entries()].sort((a, b) => b[1] - a[1])) {
    const cut = columns[index]?.shrink ? Math.max(0, Math.min(excess, width - NARROWEST)) : 0;
    widths[index] = width - cut;
    excess -= cut;
  }
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, index) => fit(cell, widths[index] ?? 0, columns[index]?.align))
      .join(GAP)
      .trimEnd();
  return [style.bold(line(titles)), ...rows.map(line), ''].join('\n');
}

function fit(text: string, width: number, align: TableColumn['align']): string {
  const shown = stringWidth(text) > width ? cutShort(text, width) : text;
  const padding = ' '.repeat(width - stringWidth(shown));
  return align === 'right' ? padding + shown : shown + padding;
}

function cutShort(text: string, width: number): string {
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (stringWidth(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
