// Setting a data call up and ending it: V.250, 6.3, and 3GPP TS 27.007, 6.7.
import type { Reply } from '../../at/request.ts';
import { isRefusal, PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { needSim } from '../sim.ts';
import { findRinging } from './control.ts';
import { DataLine, isConnect, type Escape } from './data-line.ts';
import { dialCommand, sendDial, type DialStyle } from './dial-command.ts';
import { CONTROL_TIMEOUT, hangUp } from './hang-up.ts';
import { tryListCalls } from './list.ts';

/** The three values of +CBST. One that is left out stays as the phone has it. */
export interface Bearer {
  readonly speed?: number;
  readonly service?: number;
  readonly element?: number;
}

export interface DataCall {
  readonly number: string | null;
  /** Bits a second; null where the modem does not say. */
  readonly rate: number | null;
  readonly line: DataLine;
}

/** The standard's defaults for the three values. */
const DEFAULT_BEARER = [0, 0, 1];
/** One second: S12 counts fiftieths. */
const USUAL_GUARD = 50;

/** The call is hung up when the session ends. */
export async function dialData(
  phone: Phone,
  number: string,
  bearer: Bearer,
  style: DialStyle,
): Promise<DataCall> {
  await needRadio(phone);
  await needSim(phone);
  // The hang-up at the end would take the other call with it.
  if ((await tryListCalls(phone))?.length) throw new PalmError('not-allowed', 'the phone has another call');
  await useBearer(phone, bearer);
  phone.progress({ stage: 'Dialling' });
  return connect(phone, dialCommand(number, style), number);
}

export async function answerData(phone: Phone, bearer: Bearer, listen: number): Promise<DataCall> {
  await needRadio(phone);
  await needSim(phone);
  await useBearer(phone, bearer);
  const { mode, state, number } = await findRinging(phone, listen);
  if (state === 'waiting') throw new PalmError('not-allowed', 'the phone has another call');
  if (mode === 'voice' || mode === 'fax') {
    throw new PalmError('not-allowed', `a ${mode} call is ringing, not a data call`, {
      hint: '`palm spc answer` takes a voice call, and `palm spc reject` turns any call away.',
    });
  }
  return connect(phone, 'ATA', number);
}

/** Fails unless the call is gone. */
async function closeDataCall(phone: Phone): Promise<void> {
  await phone.attempt('ATH', { timeout: CONTROL_TIMEOUT });
  if ((await tryListCalls(phone)) !== null)
    await hangUp(phone, ({ state }) => state !== 'incoming' && state !== 'waiting');
}

async function useBearer(phone: Phone, { speed, service, element }: Bearer): Promise<void> {
  const wanted = [speed, service, element];
  if (wanted.every((value) => value === undefined)) return;
  const row = await phone.query('AT+CBST?');
  const before = DEFAULT_BEARER.map((standard, index) => row.int(index) ?? standard);
  const set = (values: readonly number[]) => (): Promise<Reply> => phone.send(`AT+CBST=${values.join()}`);
  await phone.change('the bearer', {
    apply: set(before.map((value, index) => wanted[index] ?? value)),
    restore: set(before),
  });
}

async function readEscape(phone: Phone): Promise<Escape> {
  const register = async (name: string, standard: number): Promise<number> => {
    const line = (await phone.attempt(`AT${name}?`))?.lines.at(-1) ?? '';
    return Number(/(\d+)$/.exec(line)?.[1] ?? standard);
  };
  const character = await register('S2', 43);
  if (character > 127) {
    throw new PalmError('not-allowed', "the modem's escape is switched off, so the call could not be ended", {
      hint: 'Switch it on with `palm at ATS2=43`.',
    });
  }
  const guard = await register('S12', USUAL_GUARD);
  if (guard === 0) {
    // With no guard time, any three plus signs in the data would be the escape.
    await phone.change('the guard time', {
      apply: () => phone.send(`ATS12=${USUAL_GUARD}`),
      restore: () => phone.send('ATS12=0'),
    });
  }
  return { character, guard: (guard || USUAL_GUARD) * 20 };
}

async function connect(phone: Phone, command: string, number: string | null): Promise<DataCall> {
  const escape = await readEscape(phone);
  const forget = phone.onClose('the line', () => closeDataCall(phone));
  const reply = await sendDial(phone, command, { thenStream: isConnect }).catch((error: unknown) => {
    if (isRefusal(error)) forget();
    throw error;
  });
  if (!reply || !isConnect(reply.final))
    throw new PalmError('unsupported', 'the phone made a voice call of it');
  const rate = Number(/\d{3,}/.exec(reply.final)?.[0]) || null;
  const end = async (): Promise<void> => {
    await closeDataCall(phone);
    forget();
  };
  return { number, rate, line: new DataLine(phone, escape, rate, end) };
}
