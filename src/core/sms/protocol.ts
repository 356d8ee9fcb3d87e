// TP-Protocol-Identifier, 3GPP TS 23.040, 9.2.3.9.

/** Palm's transport protocols, then the message types that a phone acts on. */
export const PROTOCOLS: Readonly<Record<string, number>> = {
  default: 0x00,
  fax: 0x22,
  voice: 0x24,
  ermes: 0x25,
  paging: 0x26,
  x400: 0x31,
  email: 0x32,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((type) => [`replace${type}`, 0x40 + type])),
  'return-call': 0x5f,
};

export function describeProtocol(identifier: number): string {
  const name = Object.keys(PROTOCOLS).find((key) => PROTOCOLS[key] === identifier);
  return name ? `${identifier} (${name})` : String(identifier);
}
