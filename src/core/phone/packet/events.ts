// Events of the packet domain: 3GPP TS 27.007, 10.1.19.
import { parseFields } from '../../at/fields.ts';

export interface PacketEvent {
  readonly kind:
    'activated' | 'deactivated' | 'detached' | 'modified' | 'rejected' | 'reactivate' | 'class' | 'other';
  readonly origin: 'network' | 'phone' | null;
  readonly cid: number | null;
  /** The event in the phone's own words. */
  readonly text: string;
}

const KINDS: Readonly<Record<string, PacketEvent['kind']>> = {
  ACT: 'activated',
  DEACT: 'deactivated',
  DETACH: 'detached',
  MODIFY: 'modified',
  REJECT: 'rejected',
  REACT: 'reactivate',
  CLASS: 'class',
};

/** Null for any other line. */
export function parsePacketEvent(line: string): PacketEvent | null {
  const text = /^\+CGEV:\s*(.*)$/.exec(line)?.[1];
  if (text === undefined) return null;
  const [, origin, pdn, word = '', rest = ''] =
    /^(?:(NW|ME) )?((?:EPS )?PDN )?([A-Z]*) ?(.*)$/.exec(text) ?? [];
  const kind = KINDS[word] ?? 'other';
  const values = parseFields(rest);
  // The old forms end with the context; those of a secondary context have the primary one first.
  const at = pdn || kind === 'modified' ? 0 : values.int(0) === null ? 2 : 1;
  return {
    kind,
    origin: origin === 'ME' ? 'phone' : origin === 'NW' ? 'network' : null,
    cid: kind === 'other' ? null : values.int(at),
    text,
  };
}
