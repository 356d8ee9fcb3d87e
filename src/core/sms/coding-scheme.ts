// TP-Data-Coding-Scheme, 3GPP TS 23.038, 4.

export const ENCODINGS = ['gsm7', '8bit', 'ucs2'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const WAITING_KINDS = ['voicemail', 'fax', 'email', 'other'] as const;

/** Tells a phone to light or clear its sign for messages that wait elsewhere. */
export interface WaitingIndication {
  readonly kind: (typeof WAITING_KINDS)[number] | 'video';
  readonly active: boolean;
  /** How many wait; only a header element says. */
  readonly count: number | null;
  /** Whether the phone should keep the text after it has updated the sign. */
  readonly store: boolean;
}

export interface CodingScheme {
  readonly encoding: Encoding;
  /** 0 is a flash message, 1 is for the phone, 2 for the SIM, 3 for attached equipment. */
  readonly class: number | null;
  readonly compressed: boolean;
  readonly autoDelete: boolean;
  readonly waiting: WaitingIndication | null;
}

const HAS_CLASS = 0x10;
const PLAIN: CodingScheme = {
  encoding: 'gsm7',
  class: null,
  compressed: false,
  autoDelete: false,
  waiting: null,
};

/** Reserved codings read as the default alphabet, as the standard asks. */
export function decodeCodingScheme(octet: number): CodingScheme {
  const group = octet >> 4;
  if (group <= 0b0111) {
    const compressed = (octet & 0x20) !== 0;
    return {
      // Compressed text (3GPP TS 23.042) is counted in octets, and is shown as such.
      encoding: compressed ? '8bit' : (ENCODINGS[(octet >> 2) & 3] ?? 'gsm7'),
      class: octet & HAS_CLASS ? octet & 3 : null,
      compressed,
      autoDelete: (octet & 0x40) !== 0,
      waiting: null,
    };
  }
  if (group <= 0b1011) return PLAIN;
  if (group === 0b1111) return { ...PLAIN, encoding: octet & 0x04 ? '8bit' : 'gsm7', class: octet & 3 };
  const kind = WAITING_KINDS[octet & 3] ?? 'other';
  return {
    ...PLAIN,
    encoding: group === 0b1110 ? 'ucs2' : 'gsm7',
    waiting: { kind, active: (octet & 0x08) !== 0, count: null, store: group !== 0b1100 },
  };
}

export function encodeCodingScheme(encoding: Encoding, messageClass: number | null = null): number {
  return (ENCODINGS.indexOf(encoding) << 2) | (messageClass === null ? 0 : HAS_CLASS | messageClass);
}
