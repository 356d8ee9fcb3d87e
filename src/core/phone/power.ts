// The functionality level, and resets: 3GPP TS 27.007, 8.2.
import { isBootCode } from '../at/lines.ts';
import type { Reply } from '../at/request.ts';
import { hasCode, isRefusal, PalmError } from '../error.ts';
import { formatDuration } from '../text/duration.ts';
import { Backoff } from '../timing.ts';
import { sendWithWords } from './charset-selection.ts';
import { notTaken } from './choice.ts';
import { readRegistration, type Registration } from './network/registration.ts';
import { unlessLacking } from './optional.ts';
import type { Phone } from './phone.ts';
import { SWITCH_TIMEOUT } from './radio.ts';
import { needSim, readSimState } from './sim.ts';

export const LEVELS = { minimum: 0, full: 1, 'receive-only': 2, 'transmit-only': 3, flight: 4 } as const;

/** How long a modem may go on answering after it has agreed to restart. */
const SHUTDOWN_LIMIT = 30_000;
const PROBE_TIMEOUT = 1000;
const SETTLE_LIMIT = 10_000;

export function levelName(level: number): string | null {
  return Object.entries(LEVELS).find(([, number]) => number === level)?.[0] ?? null;
}

export async function readLevel(phone: Phone): Promise<number> {
  const reply = await phone.send('AT+CFUN?');
  const level = reply.row.int(0);
  if (level === null) throw reply.unreadable();
  return level;
}

export async function setLevel(phone: Phone, level: number): Promise<number> {
  const command = `AT+CFUN=${level}`;
  try {
    await phone.send(command, { timeout: SWITCH_TIMEOUT });
  } catch (error) {
    const offered = isRefusal(error) ? (await phone.attempt('AT+CFUN=?'))?.rows.at(-1) : undefined;
    if (!offered?.range(0) || offered.allows(0, level)) throw error;
    throw new PalmError(
      'unsupported',
      `the phone has no level ${level}, only ${offered.group(0).texts().join()}`,
    );
  }
  phone.known.delete('sim');
  phone.known.delete('radio');
  // At the minimum, a phone may have switched itself off.
  if (level === LEVELS.minimum) return level;
  const patience = new Backoff(phone.options.timeout ?? SETTLE_LIMIT, phone.signal);
  while (((await phone.attempt('AT+CFUN?'))?.rows.at(-1)?.int(0) ?? level) !== level) {
    if (!(await patience.next())) throw notTaken(command);
  }
  return level;
}

/** Whether there is a SIM that a reset should bring back onto the network. */
export async function hasUsableSim(phone: Phone): Promise<boolean> {
  const state = await readSimState(phone);
  if (state === 'pin-required') return phone.secrets.stored('PIN') !== null;
  return state !== 'missing' && state !== 'puk-required' && state !== 'phone-locked';
}

/** A restart locks the SIM, and the phone stays off the network until someone enters the PIN. */
export async function needPinForRestart(phone: Phone): Promise<void> {
  if (phone.secrets.stored('PIN') !== null || phone.secrets.ask) return;
  const ask = (): Promise<Reply> => sendWithWords(phone, (word) => `AT+CLCK=${word('SC')},2`, { once: true });
  if ((await unlessLacking(phone, ask))?.rows.at(-1)?.int(0) !== 1) return;
  throw new PalmError('pin-required', 'the SIM would ask for its PIN after a restart, so none was made', {
    hint: 'Set PALM_PIN or give --pin-file. With --within 0, palm restarts it all the same.',
  });
}

/** Through flight mode, never the minimum level, from which some phones cannot be woken. */
export async function cycleRadio(phone: Phone): Promise<void> {
  const switchOn = (): Promise<unknown> => setLevel(phone, LEVELS.full);
  const done = phone.onClose('the radio', switchOn);
  phone.progress({ stage: 'Switching the radio off' });
  try {
    await setLevel(phone, LEVELS.flight);
  } catch (error) {
    if (!hasCode(error, 'unsupported')) throw error;
    done();
    throw new PalmError('unsupported', 'the phone has no flight mode to reset the radio with', {
      hint: 'Restart the whole phone with `palm pow reset --restart`.',
      device: error.device,
    });
  }
  phone.progress({ stage: 'Switching the radio on' });
  await switchOn();
  done();
}

/** Returns when the phone has gone down. It may have left the bus, so the port has to be opened afresh. */
export async function restartPhone(phone: Phone): Promise<void> {
  let booted = false;
  phone.channel.onUnsolicited(({ line }) => (booted ||= isBootCode(line)));
  // A restart shows by its announcement, by silence, or by +CMEE falling back to its default.
  const errorMode = async (): Promise<number | null | undefined> => {
    const request = { timeout: PROBE_TIMEOUT, signal: phone.signal };
    return (await phone.channel.send('AT+CMEE?', request)).rows.at(-1)?.int(0);
  };
  const before = (await phone.attempt('AT+CMEE?'))?.rows.at(-1)?.int(0);
  try {
    await phone.send('AT+CFUN=1,1', { timeout: SWITCH_TIMEOUT, once: true });
    const patience = new Backoff(phone.options.timeout ?? SHUTDOWN_LIMIT, phone.signal, 250);
    while (!booted && (await errorMode()) === before) {
      if (!(await patience.next())) throw notTaken('the restart');
    }
  } catch (error) {
    if (!hasCode(error, 'link-lost', 'timeout', 'no-reply', 'phone-restarted')) throw error;
  }
}

/** Waits for the SIM and then for a network. Null where the phone does not tell its registration. */
export async function awaitNetwork(phone: Phone, limit: number): Promise<Registration | null> {
  await needSim(phone);
  const patience = new Backoff(limit, phone.signal, 1000);
  for (;;) {
    const registration = await readRegistration(phone);
    if (registration === null || registration.registered) return registration;
    phone.progress({ stage: 'Waiting for the network' });
    if (await patience.next()) continue;
    const message = `the radio is on, but found no network within ${formatDuration(limit)} (${registration.state})`;
    throw new PalmError('no-network', message);
  }
}
