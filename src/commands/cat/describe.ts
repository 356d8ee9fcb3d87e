// Proactive commands for people.
import { escapeControls } from '../../core/text/escape.ts';
import { describeInput } from '../../core/toolkit/answer.ts';
import type { Detail, ProactiveCommand } from '../../core/toolkit/command.ts';

function shown(value: Detail): string {
  if (typeof value === 'boolean') return value ? 'yes' : '';
  return typeof value === 'object' ? (value?.join(', ') ?? '') : String(value);
}

/** "waitsForUser" as "waits for user". */
const spaced = (key: string): string => key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export function describeCommand(proactive: ProactiveCommand): string {
  const { command, text, items, input, number, url, details, type } = proactive;
  const asked = input && describeInput(input) + (input.hidden ? ', hidden' : '');
  const fields = {
    type: command === 'unknown' ? type : null,
    input: asked,
    default: input?.default ?? null,
    number,
    url,
    ...details,
  };
  const lines = [
    ...items.map(({ id, text: label }) => `${id}  ${label}`),
    ...Object.entries(fields).flatMap(([key, value]) =>
      shown(value) ? [`${spaced(key)}: ${shown(value)}`] : [],
    ),
  ];
  return [command + (text === null ? '' : `: ${text}`), ...lines.map((line) => `  ${line}`)]
    .map(escapeControls)
    .join('\n');
}

export function describeMenu({ text, items }: ProactiveCommand): string {
  const width = Math.max(...items.map(({ id }) => String(id).length));
  const lines = items.map(({ id, text: label }) => `  ${String(id).padStart(width)}  ${label}`);
  return [...(text === null ? [] : [text]), ...lines].map(escapeControls).join('\n');
}

/** What a phone would put on its screen while it carries the command out; null for nothing. */
export function screenText({ command, text, url }: ProactiveCommand): string | null {
  if (command === 'setup-menu') return null;
  return [text?.replace(/\r\n?/g, '\n'), url].filter(Boolean).join('\n') || null;
}
