// The toolkit over a family that carries its bytes: 3GPP TS 27.007, 12.2, and its forerunners.
import { PalmError } from '../../error.ts';
import { Backoff } from '../../timing.ts';
import { encodeResponse, encodeSelection } from '../../toolkit/encode.ts';
import type { HexFamily } from '../../toolkit/families.ts';
import { hexByte } from '../../toolkit/names.ts';
import type { Phone } from '../phone.ts';
import { CARD_TIMEOUT, type Driver } from './driver.ts';

const BUSY_LIMIT = 5000;
/** First status words: ETSI TS 102 221, 10.2.1. */
const [BUSY, SUCCESS] = [0x93, [0x90, 0x91, 0x9f, 0x61]];
const SENT_ONCE = { once: true, timeout: CARD_TIMEOUT };

async function sendEnvelope(phone: Phone, name: string, hex: string): Promise<string | null> {
  const patience = new Backoff(phone.options.timeout ?? BUSY_LIMIT, phone.signal);
  // Early releases answer +CUSATER; later ones +CUSATE, with the status words in +CUSATE2.
  const prefixes = [name, `${name}R`, `${name}2`];
  do {
    const reply = await phone.send(`AT${name}="${hex}"`, { ...SENT_ONCE, prefixes });
    const statusLine = reply.lines.find((line) => line.startsWith(`${name}2`));
    const status = statusLine === undefined ? undefined : reply.rows.at(-1);
    const answer = reply.rows.length > (status ? 1 : 0) ? reply.rows[0] : undefined;
    const first = status?.int(0) ?? null;
    // A busy SIM has not acted on the envelope, so it is safe to send again.
    if (first === BUSY || (answer?.int(1) ?? 0) > 0) continue;
    if (first === null || SUCCESS.includes(first)) return answer?.text(0) || null;
    const words = hexByte(first) + hexByte(status?.int(1) ?? 0);
    throw new PalmError('refused', `the SIM refused the envelope with the status ${words}`, {
      device: statusLine,
    });
  } while (await patience.next());
  throw new PalmError('sim-busy', 'the SIM is busy with another toolkit session', {
    hint: '`palm cat pending` shows what it waits for, and `palm cat terminate` ends it.',
  });
}

export function hexDriver(phone: Phone, family: HexFamily): Driver {
  return {
    family: family.name,
    carriesOut: false,
    announcesEnd: family.end !== null,
    // Some modems have it on for good, and refuse to be told.
    enable: async () => void (await phone.attempt(family.enable)),
    async requestMenu() {
      if (family.download) await phone.attempt(family.download, { timeout: CARD_TIMEOUT });
      return null;
    },
    complete: (command) => Promise.resolve(command),
    async respond(command, answer) {
      await phone.send(`AT${family.response}="${encodeResponse(command, answer)}"`, SENT_ONCE);
    },
    select: async (item, help) =>
      void (await sendEnvelope(phone, family.envelope, encodeSelection(item, help))),
    envelope: (hex) => sendEnvelope(phone, family.envelope, hex),
    finish: () => Promise.resolve(),
  };
}
