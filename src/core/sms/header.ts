// The user data header and its information elements, 3GPP TS 23.040, 9.2.3.24.
import { toHex } from '../text/ucs2.ts';
import { WAITING_KINDS, type WaitingIndication } from './coding-scheme.ts';

export interface HeaderElement {
  readonly id: number;
  /** Hex. */
  readonly data: string;
}

export interface Part {
  readonly ref: number;
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Ports {
  readonly source: number;
  readonly destination: number;
}

/** The national language identifiers of the two shift tables; 0 is the default alphabet. */
export interface ShiftTables {
  readonly locking: number;
  readonly single: number;
}

export interface HeaderFields {
  part: Part | null;
  ports: Ports | null;
  tables: ShiftTables;
  waiting: WaitingIndication[];
}

const ID = {
  part8: 0x00,
  waiting: 0x01,
  ports8: 0x04,
  ports16: 0x05,
  part16: 0x08,
  single: 0x24,
  locking: 0x25,
};

const element = (id: number, ...octets: number[]): HeaderElement => ({
  id,
  data: toHex(Buffer.from(octets)),
});
const wide = (value: number): number[] => [value >> 8, value & 0xff];

/** The elements in a header without its length octet. A last one that overruns is left out. */
export function decodeHeader(bytes: Buffer): HeaderElement[] {
  const elements: HeaderElement[] = [];
  for (let at = 0; at + 2 <= bytes.length;) {
    const end = at + 2 + bytes.readUInt8(at + 1);
    if (end > bytes.length) break;
    elements.push({ id: bytes.readUInt8(at), data: toHex(bytes.subarray(at + 2, end)) });
    at = end;
  }
  return elements;
}

/** With its length octet; empty when there are no elements. */
export function encodeHeader(elements: readonly HeaderElement[]): Buffer {
  const octets = elements.flatMap(({ id, data }) => [id, data.length / 2, ...Buffer.from(data, 'hex')]);
  return Buffer.from(elements.length > 0 ? [octets.length, ...octets] : []);
}

/** 9.2.3.24.1: a count of zero, or an index outside it, voids the element. */
export function validPart(ref: number, count: number, index: number): Part | null {
  return index >= 1 && index <= count ? { ref, index, count } : null;
}

function waitingIndication(type: number, count: number): WaitingIndication {
  const kind = (type & 0x1f) === 0b00111 ? 'video' : (WAITING_KINDS[type & 3] ?? 'other');
  return { kind, active: count > 0, count, store: (type & 0x80) !== 0 };
}

/** Of repeated elements the last holds; one of the wrong length means nothing. */
export function interpretHeader(elements: readonly HeaderElement[]): HeaderFields {
  const fields: HeaderFields = { part: null, ports: null, tables: { locking: 0, single: 0 }, waiting: [] };
  for (const { id, data } of elements) {
    const octets = Buffer.from(data, 'hex');
    const [a = 0, b = 0, c = 0, d = 0] = octets;
    const is = (wanted: number, length: number): boolean => id === wanted && octets.length === length;
    if (is(ID.part8, 3)) fields.part = validPart(a, b, c);
    else if (is(ID.part16, 4)) fields.part = validPart(a * 256 + b, c, d);
    else if (is(ID.ports8, 2)) fields.ports = { source: b, destination: a };
    else if (is(ID.ports16, 4)) fields.ports = { source: c * 256 + d, destination: a * 256 + b };
    else if (is(ID.single, 1)) fields.tables = { ...fields.tables, single: a };
    else if (is(ID.locking, 1)) fields.tables = { ...fields.tables, locking: a };
    else if (is(ID.waiting, 2)) fields.waiting.push(waitingIndication(a, b));
  }
  return fields;
}

/** A reference over 255 takes the 16-bit element. */
export function partElement({ ref, index, count }: Part): HeaderElement {
  return ref > 0xff ? element(ID.part16, ...wide(ref), count, index) : element(ID.part8, ref, count, index);
}

export function portsElement({ source, destination }: Ports, bits: 8 | 16 = 16): HeaderElement {
  if (bits === 8) return element(ID.ports8, destination, source);
  return element(ID.ports16, ...wide(destination), ...wide(source));
}

export function tableElements({ locking, single }: ShiftTables): HeaderElement[] {
  return [
    ...(single ? [element(ID.single, single)] : []),
    ...(locking ? [element(ID.locking, locking)] : []),
  ];
}

export function isPartElement({ id }: HeaderElement): boolean {
  return id === ID.part8 || id === ID.part16;
}
