// The few man(7) macros that the pages use.
import { wrap } from '../../src/cli/wrap.ts';

/** mandoc objects to longer source lines. */
const SOURCE_WIDTH = 78;

/** Quotes and hyphens keep their ASCII forms, so that what is copied from a page runs. */
const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
};

export function escapeRoff(text: string): string {
  const codePoint = (character: string): string =>
    `\\[u${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
  return text.replace(/[-\\'"`^~]|[^ -~]/gu, (character) => ESCAPES[character] ?? codePoint(character));
}

function textLine(line: string): string {
  return line.startsWith('.') ? `\\&${line}` : line;
}

/** Running text, with what stands between backticks in bold. */
export function prose(text: string): string[] {
  const marked = text.split('`').map((part, index) => (index % 2 ? `\\fB${escapeRoff(part)}\\fR` : escapeRoff(part)));
  return wrap(marked.join(''), SOURCE_WIDTH).map(textLine);
}

/** `-o, --output <file>`: what is typed as it stands in bold, what is replaced in italics. */
export function syntax(text: string): string {
  return text.replace(/<([^>]+)>|\[([^\]]+)\]|[^\s,<[]+/g, (word, required?: string, optional?: string) => {
    if (required) return `\\fI${escapeRoff(required)}\\fR`;
    return optional ? `[\\fI${escapeRoff(optional)}\\fR]` : `\\fB${escapeRoff(word)}\\fR`;
  });
}

/** Lines that are not filled. They are escaped already. */
export function unfilled(lines: readonly string[]): string[] {
  return ['.nf', ...lines.map((line) => textLine(line.trimEnd())), '.fi'];
}

/** Text as help shows it: each line is a paragraph, and indented lines are kept as they are. */
export function paragraphs(text: string): string[] {
  return (text.match(/(?:^ .*\n?)+|^\S.*/gm) ?? []).flatMap((block) => [
    '.PP',
    ...(block.startsWith(' ') ? unfilled(block.trimEnd().split('\n').map(escapeRoff)) : prose(block)),
  ]);
}

export function definition(term: string, text: string): string[] {
  return ['.TP', syntax(term), ...prose(text)];
}

/** A heading begins a paragraph itself. */
export function section(macro: '.SH' | '.SS', title: string, body: readonly string[]): string[] {
  return body.length === 0 ? [] : [`${macro} "${escapeRoff(title)}"`, ...body.slice(body[0] === '.PP' ? 1 : 0)];
}
