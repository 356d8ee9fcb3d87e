// The templates of DateTemplateToAscii: "^", a value type, a modifier.
import { PalmError } from '../../error.ts';
import type { Names } from '../names.ts';
import { literal, sequence, type Writer } from './sink.ts';
import { strftimeWriter } from './strftime.ts';

/** The cells of Palm's table that strftime has too. The table leaves ^1z, ^2z and ^4z empty. */
// prettier-ignore
const AS_STRFTIME: Readonly<Record<string, string>> = {
  '^0s': '%-d', '^0r': '%-d', '^0l': '%-d', '^0z': '%d',
                '^1r': '%a',  '^1l': '%A',
                '^2r': '%b',  '^2l': '%B',
  '^3s': '%-m', '^3r': '%-m', '^3l': '%-m', '^3z': '%m',
  '^4s': '%y',  '^4r': '%Y',  '^4l': '%Y',
};

export function templateWriter(template: string, names: Names): Writer {
  const months = template.includes('^0') ? names.months : names.monthsAlone;
  const pieces = (template.match(/[^^]+|\^\^|\^.{0,2}/gsu) ?? []).map((piece): Writer => {
    if (!piece.startsWith('^')) return literal(piece);
    if (piece === '^^') return literal('^');
    if (piece === '^1s') return (sink, { weekday }) => sink.text(names.weekdays.narrow[weekday] ?? '');
    if (piece === '^2s') return (sink, { month }) => sink.text(months.narrow[month - 1] ?? '');
    if (AS_STRFTIME[piece]) return strftimeWriter(AS_STRFTIME[piece], { ...names, monthsAlone: months });
    throw new PalmError('usage', `"${piece}" is not a template field`, {
      hint:
        'After ^ comes 0 (day), 1 (weekday), 2 (month name), 3 (month) or 4 (year),\n' +
        'then s (short), r (regular), l (long) or, for 0 and 3, z (leading zero).\nWrite ^^ for a caret.',
    });
  });
  return sequence(pieces);
}
