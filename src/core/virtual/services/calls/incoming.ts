// Calls that arrive, and how they are announced: 3GPP TS 27.007, 6.11, 7.6 and 7.12.
import { numberType } from '../../../text/dial-number.ts';
import type { Arguments } from '../../arguments.ts';
import {
  defineSection,
  Final,
  type Answer,
  type CommandForms,
  type Modem,
  type Service,
} from '../../service.ts';
import { wordOut } from '../charset.ts';
import { isRegistered } from '../network/coverage.ts';
import { classLines, isIncomingBarred, requireNetwork } from '../security.ts';
import { isAlwaysForwarded } from '../settings/forwarding.ts';
import { carryData, connectResult } from './data.ts';
import {
  activate,
  addCall,
  announceProgress,
  announceToAll,
  CALLS,
  callsIn,
  CLASSES,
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

const DEFAULT_RING_TIME = 30_000;
const RING_INTERVAL = 2000;
const RING_TYPES = { voice: 'VOICE', data: 'REL ASYNC', fax: 'FAX' };

export const PRESENTATION = defineSection('call-presentation', () => ({ '+CRC': 0, '+CLIP': 0, '+CCWA': 0 }));

function presentation(name: '+CRC' | '+CLIP' | '+CCWA', suffix = ''): CommandForms {
  return {
    set: (modem, args) => void (modem.session(PRESENTATION)[name] = args.int(0, 0, 1, 0)),
    read: (modem) => `${name}: ${modem.session(PRESENTATION)[name]}${suffix}`,
    test: `${name}: (0,1)`,
  };
}

function setCallWaiting(modem: Modem, args: Arguments): Answer {
  modem.session(PRESENTATION)['+CCWA'] = args.int(0, 0, 1, 0);
  if (!args.has(1)) return;
  const [mode, classes, calls] = [args.int(1, 0, 2), args.int(2, 1, 255, 7), modem.state(CALLS)];
  requireNetwork(modem);
  if (mode === 2) return classLines('+CCWA', calls.waitingClasses);
  calls.waitingClasses = mode === 1 ? calls.waitingClasses | classes : calls.waitingClasses & ~classes;
}

function caller(line: Modem, { number }: VirtualCall): string {
  return `${wordOut(line, number)},${number === '' ? 128 : numberType(number)}`;
}

function arrive(modem: Modem, { number, mode = 'voice', ringFor = DEFAULT_RING_TIME }: InjectedCall): void {
  if (
    !isRegistered(modem) ||
    isIncomingBarred(modem, CLASSES[mode]) ||
    isAlwaysForwarded(modem, CLASSES[mode])
  )
    return;
  if (callsIn(modem, 'incoming', 'waiting', 'dialing', 'alerting').length > 0) return;
  const state = callsIn(modem).length > 0 ? 'waiting' : 'incoming';
  if (state === 'waiting' && !(modem.state(CALLS).waitingClasses & CLASSES[mode])) return;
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
    '+CCWA': { ...presentation('+CCWA'), set: setCallWaiting },
  },
  events: { call: arrive, 'call-ring': ring, 'call-abandoned': abandon },
};
