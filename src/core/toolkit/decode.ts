// A proactive command from its bytes: ETSI TS 102 223, 6.6.
import { PalmError } from '../error.ts';
import { parseHex } from '../sms/octets.ts';
import { toHex } from '../text/ucs2.ts';
import { bareCommand, inputRequest, offersHelp, type ProactiveCommand } from './command.ts';
import { PARTICULARS } from './details.ts';
import { COMMAND_TYPES, hexByte, nameOf, type CommandName } from './names.ts';
import { decodeAlpha, decodeTextString } from './text.ts';
import { DataObjects, malformed, readValue, TAG } from './tlv.ts';

const PROACTIVE_COMMAND = 0xd0;
/** The others show an alpha identifier; a text string in them is a login or a gateway. */
const SHOWS_TEXT_STRING: readonly CommandName[] = [
  'display-text',
  'get-inkey',
  'get-input',
  'setup-idle-mode-text',
];

function contentOf(bytes: Buffer): Buffer {
  const [first] = bytes;
  if (first === undefined) throw malformed('is empty');
  if (first === PROACTIVE_COMMAND) return readValue(bytes, 1).value;
  // Some modems take the outer tag off.
  if ((first & 0x7f) === TAG.commandDetails) return bytes;
  throw new PalmError('bad-pdu', `a proactive command begins with D0, not ${hexByte(first)}`);
}

/** Throws `bad-pdu`. Bytes after the end, such as a status word, are ignored. */
export function decodeCommand(hex: string): ProactiveCommand {
  const bytes = parseHex(hex);
  if (!bytes) throw new PalmError('bad-pdu', 'a proactive command is an even number of hex digits');
  const objects = new DataObjects(contentOf(bytes));
  const [id, type, qualifier] = objects.first(TAG.commandDetails) ?? [];
  if (id === undefined || type === undefined || qualifier === undefined)
    throw malformed('has no command details');
  const command = nameOf(COMMAND_TYPES, type) ?? 'unknown';
  const text = SHOWS_TEXT_STRING.includes(command)
    ? objects.read(TAG.text, decodeTextString)
    : objects.read(TAG.alpha, decodeAlpha);
  const [min = 0, max = 0xff] = objects.first(TAG.responseLength) ?? [];
  const prefilled = objects.read(TAG.defaultText, decodeTextString);
  return {
    ...bareCommand(command),
    text: text || null,
    // 6.6.7: an empty item removes the menu.
    items: objects
      .all(TAG.item)
      .filter((item) => item.length > 0)
      .map((item) => ({ id: item.readUInt8(), text: decodeAlpha(item.subarray(1)) })),
    defaultItem: objects.byte(TAG.itemId),
    nextActions: [...(objects.first(TAG.nextActions) ?? [])].map((code) => nameOf(COMMAND_TYPES, code)),
    help: offersHelp(command, qualifier),
    input: inputRequest(command, qualifier, { min, max, default: prefilled }),
    ...PARTICULARS[command]?.(objects, qualifier),
    type,
    id,
    qualifier,
    hex: toHex(bytes),
  };
}

/** What can be told of a command that does not decode: enough to answer it. */
export function salvageCommand(hex: string): ProactiveCommand {
  const details = /^(?:D0(?:81)?..)?[08]103([\dA-F]{6})/i.exec(hex)?.[1] ?? '000000';
  const [id = 0, type = 0, qualifier = 0] = Buffer.from(details, 'hex');
  return { ...bareCommand('unknown'), details: { malformed: true }, type, id, qualifier, hex };
}
