// "UCS-2" as phones use it: big-endian UTF-16, surrogate pairs included.

export function toUcs2(text: string): Buffer {
  return Buffer.from(text, 'utf16le').swap16();
}

/** A stray last byte is dropped. */
export function fromUcs2(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf16le');
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex').toUpperCase();
}
