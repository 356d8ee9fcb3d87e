// The invented messages that a new virtual phone holds, and those that quirks add.
import { encodeDeliver, encodeSubmit } from '../../../sms/encode.ts';
import { partElement } from '../../../sms/header.ts';
import { toUcs2 } from '../../../text/ucs2.ts';

/** The numbers are from the range that the UK keeps for drama. */
export const STARTING_CENTRE = '+447700900999';

export interface Kept {
  /** <stat>: 0 unread, 1 read, 2 unsent, 3 sent. */
  readonly stat: number;
  readonly pdu: string;
}

const common = { smsc: STARTING_CENTRE, partRef: 200 };

function received(
  stat: number,
  number: string,
  day: number,
  content: string | Buffer,
  port?: number,
): Kept[] {
  const time = `2024-03-${day}T${day - 1}:${day + 17}:00+00:00`;
  const ports = port === undefined ? undefined : { source: port, destination: port };
  return encodeDeliver({ ...common, number, time, content, ports }).pdus.map((pdu) => ({ stat, pdu }));
}

function written(stat: number, number: string, content: string): Kept[] {
  return encodeSubmit({ number, content }).pdus.map((pdu) => ({ stat, pdu }));
}

export function startingMessages(): Record<'SM' | 'ME', Kept[]> {
  const ferry =
    'The ferry leaves at nine, so let us meet at the ticket office at half past eight. I have the tickets ' +
    'and the map. Bring a warm coat, because the upper deck is windy even in June.';
  return {
    SM: [
      ...received(1, 'PalmNet', 11, 'Welcome to the virtual network. Your balance is €10.00.'),
      ...received(1, '+447700900101', 12, 'Grüße aus Köln! À bientôt, señor.'),
      ...received(0, '+447700900102', 13, ferry),
      ...received(0, '+447700900103', 14, 'Привет! Поезд приходит в семь.'),
    ],
    ME: [
      ...received(1, '+447700900104', 15, '明天见 🙂'),
      ...received(1, '+447700900105', 16, 'شكرا، وصلت بالسلامة'),
      ...written(2, '+447700900101', 'Draft: see you on Friday'),
    ],
  };
}

function cutEmoji(): Kept[] {
  const body = toUcs2('Cut 🙂 in two');
  const parts = [body.subarray(0, 10), body.subarray(10)].map((half, at) => ({
    header: [partElement({ ref: 202, index: at + 1, count: 2 })],
    body: half,
  }));
  const envelope = { ...common, number: '+447700900108', time: '2024-03-21T09:00:00+00:00' };
  return encodeDeliver({ ...envelope, encoding: 'ucs2', parts }).pdus.map((pdu) => ({ stat: 1, pdu }));
}

/** By the quirk that puts them on the SIM. */
export const EXTRA_MESSAGES: Readonly<Record<string, () => Kept[]>> = {
  'odd-messages': () => [
    ...written(3, '+447700900106', 'Sent from the keypad'),
    ...received(
      1,
      '5550106',
      17,
      Buffer.from('\x01\x06\x01\xbe\x8c\x82\x83http://mms.invalid/1\0', 'latin1'),
      2948,
    ),
    { stat: 1, pdu: '0791447700099099040C914477' },
  ],
  'reused-refs': () =>
    ['Monday', 'Tuesday'].flatMap((day, at) =>
      received(1, '+447700900107', 18 + at, `${day} `.repeat(25).trim()).reverse(),
    ),
  'cut-emoji': cutEmoji,
};
