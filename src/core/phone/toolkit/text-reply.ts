// A proactive command from the fields that a modem has parsed it into.
import type { Fields } from '../../at/fields.ts';
import {
  bareCommand,
  inputRequest,
  offersHelp,
  type InputRequest,
  type ProactiveCommand,
} from '../../toolkit/command.ts';
import type { Dialect } from '../../toolkit/dialects.ts';
import { COMMAND_TYPES, nameOf, type CommandName } from '../../toolkit/names.ts';
import { decodeIfUcs2Hex } from '../charset.ts';

const NO_LIMIT = 255;

/** A line's fields by the names that a layout gives them. */
interface Named {
  int(name: string): number | null;
  text(name: string): string | null;
}

function named(row: Fields | undefined, layout: string): Named {
  const names = layout.split(' ');
  return {
    int: (name) => (row && names.includes(name) ? row.int(names.indexOf(name)) : null),
    text: (name) => (row && names.includes(name) ? row.text(names.indexOf(name)) : null),
  };
}

export function readTextReply(
  dialect: Dialect,
  command: CommandName,
  [first, ...others]: readonly Fields[],
  decode: (field: string) => string,
): ProactiveCommand {
  const head = named(first, dialect.layouts[command] ?? '');
  const isMenu = command === 'setup-menu' || command === 'select-item';
  const items = isMenu
    ? others.map((row) => named(row, dialect.itemLayout)).filter((item) => item.int('id') !== null)
    : [];
  const text = (fields: Named, name: string): string | null => decode(fields.text(name) ?? '') || null;
  const qualifier = head.int('qualifier');
  const limits = {
    min: head.int('min') ?? 0,
    max: head.int('max') ?? NO_LIMIT,
    default: text(head, 'default'),
  };
  const asked = inputRequest(command, qualifier ?? 0, limits);
  const input: InputRequest | null = asked && {
    ...asked,
    ...dialect.formats[head.int('format') ?? -1],
    hidden: asked.hidden || head.int('echo') === 0,
  };
  return {
    ...bareCommand(command),
    text: text(head, 'text'),
    items: items.map((item) => ({ id: item.int('id') ?? 0, text: text(item, 'text') ?? '' })),
    defaultItem: head.int('defaultItem') || null,
    nextActions: items.map((item) => nameOf(COMMAND_TYPES, item.int('next') ?? 0)),
    help: offersHelp(command, qualifier ?? 0) || [head, ...items].some((fields) => fields.int('help') === 1),
    input,
    number: decodeIfUcs2Hex(head.text('number') ?? '') || null,
    qualifier,
  };
}
