// Access point names (3GPP TS 23.003, 9.1) and packet addresses (27.007, 10.1.14).
import { PalmError } from '../../error.ts';

const LONGEST_APN = 100;
/** Some modems read an APN back with the operator's identifier after it. */
const OPERATOR_SUFFIX = /\.mnc\d{3}\.mcc\d{3}\.gprs$/i;

/** The empty name, which leaves the choice to the network, is null. */
export function parseApn(typed: string): string | null {
  if (typed.length <= LONGEST_APN && /^([\w-]+(\.[\w-]+)*)?$/.test(typed)) return typed || null;
  throw new PalmError('bad-input', `"${typed}" is not an APN`, {
    hint: `An APN has at most ${LONGEST_APN} letters, digits, hyphens and dots.`,
  });
}

export function sameApn(a: string | null, b: string | null): boolean {
  const plain = (apn: string | null): string => (apn ?? '').replace(OPERATOR_SUFFIX, '').toLowerCase();
  return plain(a) === plain(b);
}

function formatIpv6(octets: readonly number[]): string {
  const groups = Buffer.from(octets)
    .toString('hex')
    .replace(/(.{4})(?!$)/g, '$1:');
  return new URL(`http://[${groups}]`).hostname.slice(1, -1);
}

export function dottedIpv6(address: string): string {
  // A URL writes an IPv4 tail as two groups, and a zone means nothing to the network.
  const halves = new URL(`http://[${address.replace(/%.*/, '')}]`).hostname.slice(1, -1).split('::');
  const [head = '', tail = ''] = halves.map((half) =>
    half
      .split(':')
      .map((group) => group.padStart(4, '0'))
      .join(''),
  );
  return Buffer.from(head.padEnd(32 - tail.length, '0') + tail, 'hex').join('.');
}

/** The addresses in a field, in their usual notation. IPv6 comes as sixteen numbers, and zeros mean none. */
export function formatAddresses(field: string): string[] {
  return field.split(/[ ,]+/).flatMap((text) => {
    if (/^[0.:]*$/.test(text)) return [];
    const octets = /^\d{1,3}(\.\d{1,3}){15}$/.test(text) ? text.split('.').map(Number) : null;
    return octets ? formatIpv6(octets) : text.toLowerCase();
  });
}
