// TP-Status of a delivery report, 3GPP TS 23.040, 9.2.3.15.
import { sameNumber } from './address.ts';

/** `pending` means that the centre is still trying, and will report again. */
export type Delivery = 'delivered' | 'pending' | 'failed';

const COMPLETED = [
  'received by the recipient',
  'forwarded, with delivery unconfirmed',
  'replaced by the centre',
];
const TEMPORARY = [
  'congestion',
  'the recipient is busy',
  'no response from the recipient',
  'service rejected',
  'quality of service not available',
  "error in the recipient's phone",
];
const PERMANENT = [
  'remote procedure error',
  'incompatible destination',
  'connection rejected by the recipient',
  'number not obtainable',
  'quality of service not available',
  'no interworking available',
  'the validity period expired',
  'deleted by the sender',
  'deleted by the centre',
  'the message does not exist',
];

export function decodeStatus(code: number): { delivery: Delivery; statusText: string } {
  const range = code >> 5;
  const reasons = [COMPLETED, TEMPORARY, PERMANENT, TEMPORARY][range];
  return {
    delivery: range === 0 ? 'delivered' : range === 1 ? 'pending' : 'failed',
    statusText: reasons?.[code & 0x1f] ?? `status ${code}`,
  };
}

/** Whether a report is about the part that went to this number with this reference. */
export function isReportOn(
  report: { readonly number: string | null; readonly reference: number | null },
  number: string,
  reference: number | null,
): boolean {
  // Some centres leave the recipient out.
  return report.reference === reference && (!report.number || sameNumber(report.number, number));
}
