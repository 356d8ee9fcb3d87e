// Packing of 7-bit characters into octets, 3GPP TS 23.038, 6.1.2.1.

/** `skip` septets at the start are left empty, as room for a header and its fill bits. */
export function packSeptets(septets: ArrayLike<number>, skip = 0): Buffer {
  const packed = Buffer.alloc(Math.ceil(((skip + septets.length) * 7) / 8));
  for (let index = 0; index < septets.length; index++) {
    const bit = (skip + index) * 7;
    const shifted = (septets[index] ?? 0) << (bit & 7);
    packed[bit >> 3] = (packed[bit >> 3] ?? 0) | (shifted & 0xff);
    if (shifted > 0xff) packed[(bit >> 3) + 1] = shifted >> 8;
  }
  return packed;
}

/** The first `count` septets, or as many as the octets hold. */
export function unpackSeptets(packed: Uint8Array, count = Infinity): Buffer {
  const septets = Buffer.alloc(Math.min(count, Math.floor((packed.length * 8) / 7)));
  for (let index = 0; index < septets.length; index++) {
    const bit = index * 7;
    const pair = (packed[bit >> 3] ?? 0) | ((packed[(bit >> 3) + 1] ?? 0) << 8);
    septets[index] = (pair >> (bit & 7)) & 0x7f;
  }
  return septets;
}

/** How many septets so many octets take up, fill bits included. */
export function septetsFor(octets: number): number {
  return Math.ceil((octets * 8) / 7);
}
