// Dialling, and how the far end takes the call: V.250, 6.3.1, and 3GPP TS 27.007, 6.2.
import { cme, defineSection, Final, syntaxError, type Modem, type Service } from '../../service.ts';
import { entriesOf } from '../phonebook/memory.ts';
import { isRadioOn } from '../radio.ts';
import { isRegistered } from '../network/coverage.ts';
import { failsFixedDialling, isOutgoingBarred } from '../security.ts';
import { requireSim } from '../sim.ts';
import { carryData, connectResult, dropCarrier } from './data.ts';
import {
  activate,
  addCall,
  announceProgress,
  announceToAll,
  callsIn,
  callWithSerial,
  CAUSE,
  CLASSES,
  endCall,
  type VirtualCall,
} from './table.ts';

type Step = 'alert' | 'answer' | keyof typeof CAUSE;
type Script = readonly (readonly [step: Step, afterMilliseconds: number])[];

const ANSWERS: Script = [
  ['alert', 100],
  ['answer', 300],
];

const BARRED: Script = [['barred', 100]];

/** What the far end does, by the end of its number. Everybody else answers. */
const SCRIPTS: Readonly<Record<string, Script>> = {
  '7700900901': [['busy', 100]],
  '7700900902': [
    ['alert', 100],
    ['noAnswer', 1500],
  ],
  '7700900903': [['unassigned', 100]],
  '7700900904': [...ANSWERS, ['normal', 1500]],
  '7700900905': [['alert', 100]],
  '7700900906': [
    ['alert', 100],
    ['busy', 1500],
  ],
};

const RESULTS: Readonly<Record<number, string>> = { [CAUSE.busy]: 'BUSY', [CAUSE.noAnswer]: 'NO ANSWER' };

/** The modifiers of V.250 are ignored; I and i hide and show the caller, G and g concern user groups. */
const DIAL_STRING = /^[TP]?(\+?[\d*#ABC]+)[,TPW!@]*[Ii]?[Gg]?(;?)$/;

/** The call whose ATD this line has not yet answered. */
const DIALLING = defineSection('dialling', () => ({ serial: 0 }));

function dial(modem: Modem, rest: string): void {
  const [, number, voice] = DIAL_STRING.exec(rest.replaceAll(' ', '')) ?? [];
  if (number === undefined) throw cme(27);
  const isEmergency = voice === ';' && entriesOf(modem, 'EN').some((entry) => entry.number === number);
  if (!isEmergency) requireSim(modem, 'CME');
  if (!(isEmergency ? isRadioOn(modem) : isRegistered(modem))) throw cme(30);
  if (isEmergency) for (const other of callsIn(modem)) endCall(modem, other);
  else if (failsFixedDialling(modem, number)) throw cme(3);
  const inTheWay = voice ? callsIn(modem, 'dialing', 'alerting', 'incoming') : callsIn(modem);
  if (inTheWay.length > 0 || (callsIn(modem, 'active').length > 0 && callsIn(modem, 'held').length > 0))
    throw cme(3);
  const call = addCall(modem, {
    direction: 'outgoing',
    mode: voice ? 'voice' : 'data',
    number,
    state: 'dialing',
  });
  if (!call) throw syntaxError();
  for (const other of callsIn(modem, 'active')) other.state = 'held';
  announceProgress(modem, call, 'placed');
  const isBarred = !isEmergency && isOutgoingBarred(modem, number, CLASSES[call.mode]);
  for (const [step, delay] of isBarred ? BARRED : (SCRIPTS[number.slice(-10)] ?? ANSWERS)) {
    modem.schedule('call-progress', { serial: call.serial, step }, delay);
  }
  if (voice && modem.quirk('dial-waits') === null) return;
  modem.session(DIALLING).serial = call.serial;
  modem.hold(() => {
    modem.session(DIALLING).serial = 0;
    const pending = callWithSerial(modem, call.serial);
    if (pending) endCall(modem, pending);
    throw new Final('NO CARRIER');
  });
}

/** Ends the ATD that waits for this call, and gives its line. */
function finishDial(modem: Modem, call: VirtualCall, result: (line: Modem) => string): Modem | undefined {
  const line = modem.lines.find((each) => each.session(DIALLING).serial === call.serial);
  if (!line) return undefined;
  line.session(DIALLING).serial = 0;
  return line.finish(result(line)) ? line : undefined;
}

function progress(modem: Modem, { serial, step }: { serial: number; step: Step }): void {
  const call = callWithSerial(modem, serial);
  if (!call) return;
  if (step === 'alert') call.state = 'alerting';
  else if (step === 'answer') {
    activate(call);
    announceProgress(modem, call, 'answered');
    const line = finishDial(modem, call, (each) => (call.mode === 'voice' ? 'OK' : connectResult(each)));
    if (line && call.mode !== 'voice') carryData(line, call);
  } else {
    const result = (modem.quirk('no-carrier-only') === null && RESULTS[CAUSE[step]]) || 'NO CARRIER';
    dropCarrier(call);
    endCall(modem, call, CAUSE[step]);
    if (!finishDial(modem, call, () => result)) announceToAll(modem, result);
  }
}

export const OUTGOING_CALLS: Service = {
  commands: { D: { run: dial } },
  events: { 'call-progress': progress },
  quirks: {
    'dial-waits': 'answers a voice dial only when the far end does',
    'no-carrier-only': 'says NO CARRIER for busy and for no answer too',
    'call-codes': 'reports on calls as =huawei (default), zte or simcom does',
  },
};
