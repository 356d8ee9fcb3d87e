// Compares what a run sends with what a trace recorded, however either was split.
import { SECRET } from './format.ts';

/** Stands for one byte that differs from run to run. */
const ANY = '\ufffc';
/** The reference that joins the parts of a long message is drawn by chance (3GPP TS 23.040, 9.2.3.24.1). */
const PART_REFERENCE = /(?<=^[\dA-F]{16,80}?)(0003[\dA-F]{2}|0804[\dA-F]{4})(?=[\dA-F]{4,}\x1a$)/g;

export type Comparison =
  | { readonly outcome: 'incomplete' | 'different' }
  | { readonly outcome: 'same'; readonly length: number; readonly secret: string | null };

/** Whether `sent` begins with the recorded text. */
export function compareSent(recorded: string, sent: string): Comparison {
  const expected = recorded.replace(PART_REFERENCE, (element) =>
    element.slice(0, 4).padEnd(element.length, ANY),
  );
  let secret: string | null = null;
  let length = 0;
  for (const wanted of expected) {
    if (length >= sent.length) return { outcome: 'incomplete' };
    if (wanted === SECRET) {
      const end = sent.slice(length).search(/[\r\n]/);
      if (end < 0) return { outcome: 'incomplete' };
      secret = sent.slice(length, length + end);
      length += end;
    } else if (wanted === sent[length] || wanted === ANY) length++;
    else return { outcome: 'different' };
  }
  return { outcome: 'same', length, secret };
}
