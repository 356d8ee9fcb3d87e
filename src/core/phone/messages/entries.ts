// The replies of +CMGL and +CMGR in PDU mode: 3GPP TS 27.005, 4.1 and 4.2.
import { parseFields } from '../../at/fields.ts';
import type { Reply } from '../../at/request.ts';
import { tryReadPdu } from '../../sms/decode.ts';
import { MESSAGE_STATUSES, type MessageStatus } from '../../sms/message.ts';

export interface Entry {
  /** Only a listing gives it. */
  readonly index: number | null;
  readonly status: MessageStatus;
  /** Null for what stands in an empty slot. */
  readonly pdu: string | null;
}

const isWhole = (pdu: string): boolean => {
  const reading = tryReadPdu(pdu);
  return typeof reading !== 'string' && reading.damage === null;
};

/** Gives a PDU the empty centre's address that some modems leave out, which its stated length shows. */
export function withCentre(hex: string, length: number | null): string {
  const pdu = hex.toUpperCase();
  if (length === null || pdu.length !== length * 2) return pdu;
  // Others count the centre's address into the length. One that is there has a type with its top bit set.
  const hasCentre = isWhole(pdu) && /^(00|0[2-9AB][89A])/.test(pdu);
  return !hasCentre && isWhole(`00${pdu}`) ? `00${pdu}` : pdu;
}

/** Modems pad with FF in one command and not in another. */
export function samePdu(first: string, second: string): boolean {
  return first.replace(/(FF)+$/, '') === second.replace(/(FF)+$/, '');
}

export function readEntries({ lines }: Reply, prefix: '+CMGL' | '+CMGR'): Entry[] {
  const isListing = prefix === '+CMGL';
  // Cutting at the prefix drops junk before the first, and frees a header that is glued to a PDU.
  const [, ...pieces] = lines.join('\n').split(`${prefix}:`);
  return pieces.flatMap((piece) => {
    const [header = '', ...rest] = piece.split('\n');
    const fields = parseFields(header.trim());
    const hex = rest.map((line) => /^[\dA-F]*/i.exec(line)?.[0] ?? '').sort((a, b) => b.length - a.length)[0];
    // A PDU that was lost on the line must not pass for an empty slot.
    if (!hex && fields.int(-1)) return [];
    return {
      index: isListing ? fields.int(0) : null,
      status: MESSAGE_STATUSES[fields.int(isListing ? 1 : 0) ?? 1] ?? 'read',
      pdu: !hex || /^(00)*F*$/i.test(hex) ? null : withCentre(hex, fields.int(-1)),
    };
  });
}
