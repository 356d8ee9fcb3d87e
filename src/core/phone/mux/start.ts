// Switches a modem into multiplexer mode: 3GPP TS 27.007, 5.7.
import type { Fields } from '../../at/fields.ts';
import { isRefusal, PalmError } from '../../error.ts';
import type { Port } from '../../serial/port.ts';
import type { Phone } from '../phone.ts';

/** What a modem uses when it is given no size. */
const DEFAULT_FRAME_SIZE = 31;
/** The most that a length of one octet can say. */
const PREFERRED_FRAME_SIZE = 127;
/** The port speeds 1 to 6. */
const SPEEDS = [9600, 19_200, 38_400, 57_600, 115_200, 230_400];
const [MODE, SPEED, FRAME_SIZE] = [0, 2, 3];

export interface MuxRequest {
  readonly frameSize?: number;
  /** The speed that the line has now. */
  readonly baud: number;
}

interface Attempt {
  readonly command: string;
  readonly frameSize: number;
}

function attemptsFor(offer: Fields | undefined, { frameSize: wanted, baud }: MuxRequest): Attempt[] {
  if (offer?.range(MODE) && !offer.allows(MODE, 0))
    throw new PalmError('unsupported', "the phone's multiplexer has no basic mode");
  const [least, most] = offer?.range(FRAME_SIZE) ?? [];
  if (wanted !== undefined && (wanted < (least ?? wanted) || wanted > (most ?? wanted)))
    throw new PalmError('unsupported', `the phone takes frames of ${least} to ${most} bytes, not ${wanted}`);
  const fitted = most === undefined ? undefined : Math.min(Math.max(PREFERRED_FRAME_SIZE, least ?? 1), most);
  const frameSize = wanted ?? fitted;
  const plain = { command: 'AT+CMUX=0', frameSize: Math.min(DEFAULT_FRAME_SIZE, most ?? Infinity) };
  if (frameSize === undefined) return [plain];
  const speed = SPEEDS.indexOf(baud) + 1;
  // The speed is named only to a modem that insists, and never as anything but the present one.
  const speeds = speed > 0 && offer?.allows(SPEED, speed) ? ['', speed] : [''];
  const sized = speeds.map((field) => ({ command: `AT+CMUX=0,0,${field},${frameSize}`, frameSize }));
  return wanted === undefined ? [...sized, plain] : sized;
}

/** From here on the link carries frames, until the stream is closed. */
export async function enterMuxMode(
  phone: Phone,
  request: MuxRequest,
): Promise<{ stream: Port; frameSize: number }> {
  const offer = (await phone.attempt('AT+CMUX=?'))?.rows.at(-1);
  let refused: unknown;
  for (const { command, frameSize } of attemptsFor(offer, request)) {
    try {
      await phone.send(command, { thenStream: (final) => final === 'OK' });
      return { stream: phone.channel.openStream(), frameSize };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refused = error;
    }
  }
  throw refused;
}
