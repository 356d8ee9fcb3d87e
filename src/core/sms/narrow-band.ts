// The Narrow Band Sockets header: ports and part numbers written at the start of a plain text, as Palm's
// SMS Exchange Library and older Nokia phones send attachments.
import { validPart, type Part, type Ports } from './header.ts';

const header = (mark: string, digits: number): RegExp =>
  new RegExp(`^//${mark}([\\dA-F]{${digits}})(?:([\\dA-F]{${digits}})([\\dA-F]{6})?)?[ \\r\\n]`);
const FORMS = [header('SCKL', 4), header('SCK', 2)];

export function readNarrowBandHeader(
  text: string,
): { ports: Ports; part: Part | null; length: number } | null {
  const match = FORMS.map((form) => form.exec(text)).find(Boolean);
  if (!match) return null;
  const [whole, destination = '', source = destination, numbering = ''] = match;
  const [ref = 0, count = 0, index = 0] = Buffer.from(numbering, 'hex');
  return {
    ports: { source: parseInt(source, 16), destination: parseInt(destination, 16) },
    part: validPart(ref, count, index),
    length: whole.length,
  };
}
