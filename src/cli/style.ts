export type Style = Readonly<Record<'bold' | 'dim' | 'red' | 'yellow' | 'green', (text: string) => string>>;

const unchanged = (text: string): string => text;

export const PLAIN: Style = {
  bold: unchanged,
  dim: unchanged,
  red: unchanged,
  yellow: unchanged,
  green: unchanged,
};

/** Colours for a terminal that wants them. chalk is loaded only then. */
export async function loadStyle(isTerminal: boolean): Promise<Style> {
  if (!isTerminal || process.env.NO_COLOR || process.env.TERM === 'dumb') return PLAIN;
  const { Chalk } = await import('chalk');
  return new Chalk({ level: 1 });
}
