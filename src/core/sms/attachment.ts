// Objects that travel by SMS to a well-known port (WAP WDP port numbers; Smart Messaging).
import type { PduFields } from './pdu.ts';

export interface AttachmentType {
  readonly kind: 'vcard' | 'vcalendar' | 'wap-push' | 'data';
  readonly mime: string;
  readonly extension: string;
}

/** What a message says about the object that it carries. */
export interface Attachment extends AttachmentType {
  /** In bytes. */
  readonly size: number;
}

interface KnownType {
  readonly type: AttachmentType;
  /** The port to send to, then its secure and 8-bit forms. */
  readonly ports: readonly [number, ...number[]];
  readonly start?: RegExp;
}

const KNOWN: readonly KnownType[] = [
  {
    type: { kind: 'vcard', mime: 'text/x-vcard', extension: 'vcf' },
    ports: [9204, 9206, 226],
    start: /^\s*BEGIN:VCARD/i,
  },
  {
    type: { kind: 'vcalendar', mime: 'text/x-vcalendar', extension: 'vcs' },
    ports: [9205, 9207, 228],
    start: /^\s*BEGIN:VCALENDAR/i,
  },
  { type: { kind: 'wap-push', mime: 'application/vnd.wap.wsp', extension: 'wsp' }, ports: [2948, 2949] },
];
const OTHER: AttachmentType = { kind: 'data', mime: 'application/octet-stream', extension: 'bin' };

type Carrier = Pick<PduFields, 'ports' | 'text' | 'data'>;

/** The bytes of a message's content; a text gives its UTF-8. */
export function contentBytes({ text, data }: Carrier): Buffer {
  return data === null ? Buffer.from(text ?? '') : Buffer.from(data, 'hex');
}

/** The port for a file, by how it starts; null when it is neither a vCard nor a vCalendar. */
export function portFor(content: Uint8Array): number | null {
  const start = Buffer.from(content.subarray(0, 100)).toString('latin1');
  return KNOWN.find((known) => known.start?.test(start))?.ports[0] ?? null;
}

/** Null for an ordinary text. */
export function attachmentOf(message: Carrier): Attachment | null {
  const content = contentBytes(message);
  const port = message.ports?.destination ?? portFor(content);
  const type = KNOWN.find(({ ports }) => port !== null && ports.includes(port))?.type;
  return type || message.data ? { ...(type ?? OTHER), size: content.length } : null;
}
