// TP-Validity-Period, 3GPP TS 23.040, 9.2.3.12: how long the centre keeps trying.
import { PalmError } from '../error.ts';
import { fromSemiOctets, toSemiOctets, type OctetReader } from './octets.ts';
import { decodeTimeStamp, encodeTimeStamp, TIME_STAMP_OCTETS } from './time-stamp.ts';

export interface Validity {
  readonly format: 'relative' | 'absolute' | 'enhanced';
  readonly seconds: number | null;
  readonly until: string | null;
  /** The centre makes one attempt only. */
  readonly singleShot: boolean;
}

/** By the value of TP-VPF, 9.2.3.3. */
const FORMATS = [null, 'enhanced', 'relative', 'absolute'] as const;
const [MINUTE, HOUR, DAY, WEEK] = [60, 3600, 86_400, 604_800];
const EXTENSION = 0x80;
const SINGLE_SHOT = 0x40;
const ENHANCED = { none: 0, relative: 1, seconds: 2, clock: 3 } as const;

function relativeSeconds(octet: number): number {
  if (octet <= 143) return (octet + 1) * 5 * MINUTE;
  if (octet <= 167) return 12 * HOUR + (octet - 143) * 30 * MINUTE;
  return octet <= 196 ? (octet - 166) * DAY : (octet - 192) * WEEK;
}

/** Rounds up, so that a message never expires sooner than was asked. */
function relativeOctet(seconds: number): number {
  for (let octet = 0; octet <= 255; octet++) if (relativeSeconds(octet) >= seconds) return octet;
  throw new PalmError('out-of-range', 'a message can be valid for at most 63 weeks');
}

function enhancedSeconds(field: Buffer): number | null {
  const lastIndicator = field.findIndex((octet) => !(octet & EXTENSION));
  const [first, second = NaN, third = NaN] = lastIndicator < 0 ? [] : field.subarray(lastIndicator + 1);
  if (first === undefined) return null;
  switch (field.readUInt8() & 7) {
    case ENHANCED.relative:
      return relativeSeconds(first);
    case ENHANCED.seconds:
      return first || null;
    case ENHANCED.clock:
      return fromSemiOctets(first) * HOUR + fromSemiOctets(second) * MINUTE + fromSemiOctets(third) || null;
    default:
      return null;
  }
}

function enhancedField(seconds: number | null): number[] {
  if (seconds === null) return [ENHANCED.none];
  if (seconds <= 255) return [ENHANCED.seconds, seconds];
  if (seconds >= DAY) return [ENHANCED.relative, relativeOctet(seconds)];
  const clock = [Math.floor(seconds / HOUR), Math.floor(seconds / MINUTE) % 60, seconds % 60];
  return [ENHANCED.clock, ...clock.map(toSemiOctets)];
}

export function readValidity(reader: OctetReader, formatBits: number): Validity | null {
  const format = FORMATS[formatBits];
  if (!format) return null;
  const field = reader.octets(format === 'relative' ? 1 : TIME_STAMP_OCTETS, 'validity period');
  const blank = { format, seconds: null, until: null, singleShot: false };
  if (format === 'relative') return { ...blank, seconds: relativeSeconds(field.readUInt8()) };
  if (format === 'absolute') return { ...blank, until: decodeTimeStamp(field) };
  return { ...blank, seconds: enhancedSeconds(field), singleShot: (field.readUInt8() & SINGLE_SHOT) !== 0 };
}

export function encodeValidity(validity: Validity | null): { formatBits: number; field: number[] } {
  const formatBits = FORMATS.indexOf(validity?.format ?? null);
  if (!validity) return { formatBits, field: [] };
  const { format, seconds, until, singleShot } = validity;
  if (format === 'relative') return { formatBits, field: [relativeOctet(seconds ?? 0)] };
  if (format === 'absolute') return { formatBits, field: encodeTimeStamp(until ?? '') };
  const [indicator = 0, ...value] = enhancedField(seconds);
  const padding = Array<number>(TIME_STAMP_OCTETS - 1 - value.length).fill(0);
  return { formatBits, field: [indicator | (singleShot ? SINGLE_SHOT : 0), ...value, ...padding] };
}

export function validFor(milliseconds: number): Validity {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds === 0) throw new PalmError('out-of-range', 'the validity must be more than 0');
  relativeOctet(seconds);
  return { format: 'relative', seconds, until: null, singleShot: false };
}

export function validUntil(time: string): Validity {
  return { format: 'absolute', seconds: null, until: time, singleShot: false };
}
