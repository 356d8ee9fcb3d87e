// Listing, holding, joining and ending calls: 3GPP TS 27.007, 6.5, 6.10, 6.20, 7.13 and 7.18.
import { numberType } from '../../../text/dial-number.ts';
import { cme, defineSection, syntaxError, type Modem, type Service } from '../../service.ts';
import { textOut, wordOut } from '../charset.ts';
import { nameOfNumber } from '../phonebook/memory.ts';
import { activate, CALLS, callsIn, CAUSE, endCall, MODES, STATES, type VirtualCall } from './table.ts';

const CONTROL = defineSection('call-control', () => ({ hangUpMode: null as number | null, listings: 0 }));

const CAUSE_WORDS: Readonly<Record<number, string>> = {
  [CAUSE.unassigned]: 'Unassigned (unallocated) number',
  [CAUSE.barred]: 'Operator determined barring',
  [CAUSE.normal]: 'Normal call clearing',
  [CAUSE.busy]: 'User busy',
  [CAUSE.noAnswer]: 'User alerting, no answer',
};

function list(modem: Modem): string[] {
  const calls = callsIn(modem);
  if (modem.quirk('clcc-fails') !== null && calls.length > 0 && modem.session(CONTROL).listings++ % 2 === 0)
    throw cme(100);
  return calls.map(({ id, direction, state, mode, conference, number }) => {
    const name = nameOfNumber(modem, number);
    const party = number === '' ? ['""', 128] : [wordOut(modem, number), numberType(number)];
    const facts = [id, Number(direction === 'incoming'), STATES.indexOf(state), MODES.indexOf(mode)];
    return `+CLCC: ${[...facts, Number(conference), ...party, ...(name ? [textOut(modem, name)] : [])].join()}`;
  });
}

function endAll(modem: Modem, calls: readonly VirtualCall[] = callsIn(modem)): void {
  for (const call of calls) endCall(modem, call);
}

function hangUpMode(modem: Modem): number {
  return modem.session(CONTROL).hangUpMode ?? (modem.quirk('ath-needs-cvhu') === null ? 0 : 1);
}

/** The procedures of 3GPP TS 22.030, 6.5.5.1. */
function holdAndJoin(modem: Modem, code: string): void {
  const [, action, id] = /^([0-3])([1-7])?$/.exec(code) ?? [];
  const [active, held] = [callsIn(modem, 'active'), callsIn(modem, 'held')];
  const ringing = callsIn(modem, 'waiting', 'incoming');
  const others = ringing.length > 0 ? ringing : held;
  const chosen = callsIn(modem).find((call) => call.id === Number(id));
  const need = (condition: boolean): void => {
    if (!condition) throw cme(3);
  };
  if (action === undefined || (id !== undefined && action !== '1' && action !== '2')) throw syntaxError();
  if (id !== undefined) {
    if (!chosen) throw cme(3);
    if (action === '1') return endCall(modem, chosen);
    need(active.includes(chosen) && held.length === 0);
    for (const call of active) if (call !== chosen) call.state = 'held';
    for (const call of active) call.conference = call !== chosen && active.length > 2;
  } else if (action === '0') {
    need(others.length > 0);
    for (const call of others) endCall(modem, call, others === held ? CAUSE.normal : CAUSE.busy);
  } else if (action === '3') {
    need(active.length > 0 && held.length > 0);
    for (const call of [...active, ...held]) Object.assign(call, { state: 'active', conference: true });
  } else {
    need(active.length + others.length > 0);
    // A phone holds only one call or conference.
    if (action === '2') need(others === held || active.length === 0 || held.length === 0);
    if (action === '1') endAll(modem, active);
    else for (const call of active) call.state = 'held';
    others.forEach(activate);
  }
}

export const CALL_CONTROL: Service = {
  commands: {
    '+CLCC': { run: list },
    '+CHUP': { run: (modem) => endAll(modem) },
    H: {
      run: (modem) =>
        endAll(
          modem,
          callsIn(modem).filter(({ mode }) => mode !== 'voice' || hangUpMode(modem) !== 1),
        ),
    },
    '+CVHU': {
      set: (modem, args) => void (modem.session(CONTROL).hangUpMode = args.int(0, 0, 2, 0)),
      read: (modem) => `+CVHU: ${hangUpMode(modem)}`,
      test: '+CVHU: (0-2)',
    },
    '+CHLD': { set: (modem, args) => holdAndJoin(modem, args.bare(0)), test: '+CHLD: (0,1,1x,2,2x,3)' },
    '+CEER': {
      run: (modem) => `+CEER: ${CAUSE_WORDS[modem.state(CALLS).ended.at(-1)?.cause ?? 0] ?? 'No cause'}`,
    },
    '+CPAS': {
      run: (modem) =>
        `+CPAS: ${callsIn(modem, 'incoming').length > 0 ? 3 : callsIn(modem).length > 0 ? 4 : 0}`,
      test: '+CPAS: (0,3,4)',
    },
  },
  quirks: {
    'clcc-fails': 'fails every other listing while there is a call',
    'ath-needs-cvhu': 'ignores ATH in a voice call until +CVHU=0',
  },
  onRestart: (modem) => endAll(modem),
};
