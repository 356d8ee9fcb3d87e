// A pattern test for a line whose far end sends everything back.
import { delay } from '../timing.ts';
import { attend } from './controls.ts';
import { lineTime, type LineSettings, type Port } from './port.ts';
import { Sender, type SendOptions } from './send.ts';

export interface Damage {
  readonly corrupted: number;
  readonly missing: number;
  readonly extra: number;
}

export interface LoopbackResult extends Damage {
  readonly sent: number;
  readonly received: number;
  readonly errors: number;
  readonly seconds: number;
  readonly bytesPerSecond: number;
}

const [ESC, XON, XOFF] = [0x1b, 0x11, 0x13];
/** So many equal bytes show that the two streams are in step again. */
const ANCHOR = 8;
/** How far a loss or an insertion may reach. */
const REACH = 8192;
/** How long to wait for bytes beyond those that were sent. */
const AFTERMATH = 50;

/** Every value that the line can carry, then noise that does not repeat. It is harmless to a modem. */
export function testPattern(size: number, { dataBits, flow }: LineSettings): Buffer {
  const pattern = Buffer.alloc(size);
  let state = 1904;
  for (let length = 0, step = 0; length < size; step++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    // ESC comes first, to leave an SMS prompt.
    const byte = (step < 256 ? step + ESC : state >>> 24) & ((1 << dataBits) - 1);
    const beginsCommand = /^a[t/]/i.test(String.fromCharCode((pattern[length - 1] ?? 0) & 0x7f, byte & 0x7f));
    if (!beginsCommand && !(flow === 'software' && (byte === XON || byte === XOFF))) pattern[length++] = byte;
  }
  return pattern;
}

/** Finds its step again after a loss, so that one dropped byte counts as one error. */
export function compareStreams(sent: Buffer, received: Buffer): Damage {
  let [corrupted, missing, extra, s, r] = [0, 0, 0, 0, 0];
  const gap = (within: Buffer, from: number, other: Buffer, at: number): number => {
    const anchor = other.subarray(at, at + ANCHOR);
    // Near the end there is less to go by, so it has to be the very end of both.
    if (anchor.length < ANCHOR)
      return within.subarray(from).subarray(-anchor.length).equals(anchor)
        ? within.length - from - anchor.length
        : -1;
    return within.subarray(from, from + REACH).indexOf(anchor);
  };
  for (let lost = 0; s < sent.length && r < received.length; s++, r++) {
    if (sent[s] === received[r]) continue;
    // On a line that garbles everything, a search at every byte would take minutes.
    const searches = lost++ < REACH || lost % 64 === 0;
    const dropped = searches ? gap(sent, s, received, r) : -1;
    const added = searches && dropped < 0 ? gap(received, r, sent, s) : -1;
    if (dropped > 0) [missing, s] = [missing + dropped, s + dropped];
    else if (added > 0) [extra, r] = [extra + added, r + added];
    else corrupted++;
  }
  return { corrupted, missing: missing + sent.length - s, extra: extra + received.length - r };
}

export async function runLoopback(
  port: Port,
  size: number,
  options: SendOptions & { readonly idle: number; readonly onReceived: (bytes: number) => void },
): Promise<LoopbackResult> {
  const { line, signal, idle, onReceived } = options;
  const pattern = testPattern(size, line);
  const chunks: Buffer[] = [];
  const start = performance.now();
  let [last, total] = [start, 0];
  const ended = attend(port, signal, (chunk) => {
    // A far end that never stops talking must not fill the memory.
    if (total > 2 * size) return;
    chunks.push(chunk);
    last = performance.now();
    onReceived((total += chunk.length));
  });
  await new Sender(port, { ...options, signal: ended }).write(pattern);
  const written = performance.now();
  while (
    performance.now() - Math.max(last, written) <
    (total < size ? idle + lineTime(line, 1) : AFTERMATH)
  ) {
    await delay(AFTERMATH, ended);
  }
  const damage = compareStreams(pattern, Buffer.concat(chunks));
  const seconds = Math.round(last - start) / 1000;
  return {
    sent: size,
    received: total,
    errors: damage.corrupted + damage.missing + damage.extra,
    ...damage,
    seconds,
    bytesPerSecond: total === 0 ? 0 : Math.round((total * 1000) / (last - start)),
  };
}
