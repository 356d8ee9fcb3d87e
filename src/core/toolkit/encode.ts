// What the terminal sends: terminal responses (ETSI TS 102 223, 6.8) and envelopes (7.2, 7.5).
import { toSemiOctets } from '../sms/octets.ts';
import { toHex } from '../text/ucs2.ts';
import type { Answer } from './answer.ts';
import type { ProactiveCommand } from './command.ts';
import { EVENTS, RESULTS, type ResultName } from './names.ts';
import { encodeTextString } from './text.ts';
import { COMPREHENSION_REQUIRED, TAG, writeObject } from './tlv.ts';

/** 8.7. */
const [KEYPAD, DISPLAY, CARD, TERMINAL] = [0x01, 0x02, 0x81, 0x82];
const [MENU_SELECTION, EVENT_DOWNLOAD] = [0xd3, 0xd6];
const NO_SPECIFIC_CAUSE = 0x00;
const UNKNOWN_ZONE = 0xff;

/** 8.12: these results must carry a cause. */
const NEED_CAUSE: readonly ResultName[] = [
  'unable',
  'network-unable',
  'browser-error',
  'ss-error',
  'sms-error',
  'ussd-error',
  'card-error',
  'call-control-error',
  'channel-error',
];

export type TerminalEvent =
  | { readonly name: 'user-activity' | 'idle-screen' }
  | { readonly name: 'language'; readonly language: string }
  | { readonly name: 'browser-end'; readonly byError: boolean };

function required(tag: number, value: Iterable<number>): number[] {
  return writeObject(tag | COMPREHENSION_REQUIRED, value);
}

function textValue({ input: request }: ProactiveCommand, text: string): number[] {
  if (request?.kind === 'yes-no') return [0x04, text === 'y' ? 1 : 0];
  if (text === '') return [];
  return encodeTextString(text, request?.encoding ?? '8bit') ?? encodeTextString(text, 'ucs2') ?? [];
}

export function encodeResponse(command: ProactiveCommand, answer: Answer): string {
  const cause = answer.cause ?? (NEED_CAUSE.includes(answer.result) ? NO_SPECIFIC_CAUSE : null);
  return toHex(
    Uint8Array.from([
      ...required(TAG.commandDetails, [command.id ?? 0, command.type, command.qualifier ?? 0]),
      ...required(TAG.devices, [TERMINAL, CARD]),
      ...required(TAG.result, [RESULTS[answer.result], ...(cause === null ? [] : [cause])]),
      ...(answer.input === undefined ? [] : required(TAG.text, textValue(command, answer.input))),
      ...(answer.item === undefined ? [] : required(TAG.itemId, [answer.item])),
      ...(answer.objects ?? []),
    ]),
  );
}

export function encodeSelection(item: number, help: boolean): string {
  const objects = [
    ...required(TAG.devices, [KEYPAD, CARD]),
    ...required(TAG.itemId, [item]),
    ...(help ? writeObject(TAG.helpRequest, []) : []),
  ];
  return toHex(Uint8Array.from(writeObject(MENU_SELECTION, objects)));
}

export function encodeEvent(event: TerminalEvent): string {
  const objects = [
    ...required(TAG.eventList, [EVENTS[event.name]]),
    ...required(TAG.devices, [event.name === 'idle-screen' ? DISPLAY : TERMINAL, CARD]),
    ...(event.name === 'language' ? languageObject(event.language) : []),
    ...(event.name === 'browser-end' ? required(TAG.browserCause, [event.byError ? 1 : 0]) : []),
  ];
  return toHex(Uint8Array.from(writeObject(EVENT_DOWNLOAD, objects)));
}

export function languageObject(language: string): number[] {
  return required(TAG.language, Buffer.from(language, 'latin1'));
}

/** 8.39: the local time, coded as an SMS time stamp. */
export function dateTimeObject(now: Date): number[] {
  const date = [now.getFullYear() % 100, now.getMonth() + 1, now.getDate()];
  const time = [now.getHours(), now.getMinutes(), now.getSeconds()];
  const quarters = -now.getTimezoneOffset() / 15;
  const zone = Number.isInteger(quarters)
    ? toSemiOctets(Math.abs(quarters)) | (quarters < 0 ? 0x08 : 0)
    : UNKNOWN_ZONE;
  return required(TAG.dateTime, [...[...date, ...time].map(toSemiOctets), zone]);
}
