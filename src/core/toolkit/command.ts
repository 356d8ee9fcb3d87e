// A proactive command, whichever way the modem handed it over.
import { COMMAND_TYPES, type CommandName } from './names.ts';

export interface Item {
  readonly id: number;
  readonly text: string;
}

export interface InputRequest {
  readonly kind: 'digits' | 'text' | 'yes-no';
  readonly encoding: 'gsm7' | '8bit' | 'ucs2';
  /** A secret, such as a PIN. */
  readonly hidden: boolean;
  readonly min: number;
  readonly max: number;
  readonly default: string | null;
}

export type Detail = string | number | boolean | null | readonly string[];

export interface ProactiveCommand {
  readonly command: CommandName;
  readonly text: string | null;
  readonly items: readonly Item[];
  readonly defaultItem: number | null;
  /** What choosing each item leads to, where the SIM says. */
  readonly nextActions: readonly (CommandName | null)[];
  readonly help: boolean;
  readonly input: InputRequest | null;
  /** What would be dialled, written to or keyed. */
  readonly number: string | null;
  readonly url: string | null;
  /** What only this type of command has. */
  readonly details: Readonly<Record<string, Detail>>;
  readonly type: number;
  /** The command's number in its session. */
  readonly id: number | null;
  readonly qualifier: number | null;
  /** Null where the modem gives parsed text in place of bytes. */
  readonly hex: string | null;
}

export function bareCommand(command: CommandName): ProactiveCommand {
  return {
    command,
    text: null,
    items: [],
    defaultItem: null,
    nextActions: [],
    help: false,
    input: null,
    number: null,
    url: null,
    details: {},
    type: command === 'unknown' ? 0 : COMMAND_TYPES[command],
    id: null,
    qualifier: null,
    hex: null,
  };
}

export function isQuestion({ command, input }: ProactiveCommand): boolean {
  return input !== null || command === 'select-item';
}

/** These only set the terminal up, and palm keeps what they say. */
export function isSetUp({ command }: ProactiveCommand): boolean {
  return command === 'setup-menu' || command === 'setup-event-list';
}

/** A text that stays until the user clears it: ETSI TS 102 223, 6.4.1. Assumed where the modem does not say. */
export function awaitsDismissal({ command, qualifier, details }: ProactiveCommand): boolean {
  return command === 'display-text' && ((qualifier ?? 0x80) & 0x80) !== 0 && !details.immediateResponse;
}

const OFFERS_HELP: readonly CommandName[] = ['get-inkey', 'get-input', 'select-item', 'setup-menu'];

export function offersHelp(command: CommandName, qualifier: number): boolean {
  return OFFERS_HELP.includes(command) && (qualifier & 0x80) !== 0;
}

/** What the qualifier asks for: ETSI TS 102 223, 8.6. Bit 3 means yes or no for a key, and hidden for a line. */
export function inputRequest(
  command: CommandName,
  qualifier: number,
  line: Pick<InputRequest, 'min' | 'max' | 'default'>,
): InputRequest | null {
  const kind = qualifier & 0x01 ? 'text' : 'digits';
  const encoding = qualifier & 0x02 ? 'ucs2' : '8bit';
  const third = (qualifier & 0x04) !== 0;
  if (command === 'get-inkey')
    return { kind: third ? 'yes-no' : kind, encoding, hidden: false, min: 1, max: 1, default: null };
  if (command !== 'get-input') return null;
  const packed = encoding === '8bit' && (qualifier & 0x08) !== 0;
  return { kind, encoding: packed ? 'gsm7' : encoding, hidden: third, ...line };
}
