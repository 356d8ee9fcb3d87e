// Calls that arrive, and how they are announced: 3GPP TS 27.007, 6.11, 7.6 and 7.12.
import { numberType } from '../../../text/dial-number.ts';
import { defineSection, Final, type CommandForms, type Modem, type Service } from '../../service.ts';
import { wordOut } from '../charset.ts';
import { isRegistered } from '../network/coverage.ts';
import { carryData, connectResult } from './data.ts';
import {
  activate,
  addCall,
  announceProgress,
  announceToAll,
  callsIn,
  callWithSerial,
  endCall,
  type VirtualCall,
} from './table.ts';

/** The data of the event `call`. */
export interface InjectedCall {
  /** Empty when it is withheld. */
  readonly number: string;
  readonly mode?: VirtualCall['mode'];
  /** The milliseconds after which the caller gives up. */
  readonly ringFor?: number;
}

export const DEFAULT_RING_TIME = 30_000;
const RING_INTERVAL = 2000;
const RING_TYPES = { voice: 'VOICE', data: 'REL ASYNC', fax: 'FAX' };
const CLASSES = { voice: 1, data: 2, fax: 4 };

export const PRESENTATION = defineSection('call-presentation', () => ({ '+CRC': 0, '+CLIP': 0, '+CCWA': 0 }));

function presentation(name: '+CRC' | '+CLIP' | '+CCWA', suffix = ''): CommandForms {
  return {
    set: (modem, args) => void (modem.session(PRESENTATION)[name] = args.int(0, 0, 1, 0)),
    read: (modem) => `${name}: ${modem.session(PRESENTATION)[name]}${suffix}`,
    test: `${name}: (0,1)`,
  };
}

function caller(line: Modem, { number }: VirtualCall): string {
  return `${wordOut(line, number)},${number === '' ? 128 : numberType(number)}`;
}

function arrive(modem: Modem, { number, mode = 'voice', ringFor = DEFAULT_RING_TIME }: InjectedCall): void {
  if (!isRegistered(modem)) return;
  if (callsIn(modem, 'incoming', 'waiting', 'dialing', 'alerting').length > 0) return;
  const state = callsIn(modem).length > 0 ? 'waiting' : 'incoming';
  const call = addCall(modem, { direction: 'incoming', mode, number, state });
  if (!call) return;
  for (const line of state === 'waiting' ? modem.lines : []) {
    if (line.session(PRESENTATION)['+CCWA'] === 1)
      line.announce(`+CCWA: ${caller(line, call)},${CLASSES[mode]},,${number === '' ? 1 : 0}`);
  }
  ring(modem, call);
  modem.schedule('call-abandoned', { serial: call.serial }, ringFor);
}

function unanswered(modem: Modem, serial: number): VirtualCall | undefined {
  const call = callWithSerial(modem, serial);
  return call?.answeredAt === null ? call : undefined;
}

function ring(modem: Modem, { serial }: { serial: number }): void {
  const call = unanswered(modem, serial);
  if (!call) return;
  for (const line of call.state === 'incoming' ? modem.lines : []) {
    const shown = line.session(PRESENTATION);
    line.announce(shown['+CRC'] === 1 ? `+CRING: ${RING_TYPES[call.mode]}` : 'RING');
    if (shown['+CLIP'] === 1) line.announce(`+CLIP: ${caller(line, call)},,,,${call.number === '' ? 1 : 0}`);
  }
  modem.schedule('call-ring', { serial }, RING_INTERVAL);
}

function abandon(modem: Modem, { serial }: { serial: number }): void {
  const call = unanswered(modem, serial);
  if (!call) return;
  endCall(modem, call);
  announceToAll(modem, 'NO CARRIER');
}

function answer(modem: Modem): void {
  const [call] = callsIn(modem, 'incoming');
  if (!call) throw new Final('NO CARRIER');
  activate(call);
  announceProgress(modem, call, 'answered');
  if (call.mode === 'voice') return;
  carryData(modem, call);
  throw new Final(connectResult(modem));
}

export const INCOMING_CALLS: Service = {
  commands: {
    A: { run: answer },
    '+CRC': presentation('+CRC'),
    '+CLIP': presentation('+CLIP', ',1'),
    '+CCWA': presentation('+CCWA'),
  },
  events: { call: arrive, 'call-ring': ring, 'call-abandoned': abandon },
};
