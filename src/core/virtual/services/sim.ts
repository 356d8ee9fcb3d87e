// The SIM, its codes and its identity: 3GPP TS 27.007, 5.6 and 8.3.
import { cme, defineSection, Final, NumberedError, type Modem, type Service } from '../service.ts';

export const FULL_ATTEMPTS = { pin: 3, puk: 10, pin2: 3, puk2: 10 };

/** The IMSI is of the test network 001 01. */
export const SIM = defineSection('sim', () => ({
  inserted: true,
  iccid: '8900101190401000017',
  imsi: '001010000001904',
  pinEnabled: false,
  /** Whether each has been entered since the phone started. */
  pinEntered: false,
  pin2Entered: false,
  /** Set by a command that needed PIN2, so that +CPIN takes PIN2 next. */
  asksPin2: false,
  codes: { pin: '1234', puk: '12345678', pin2: '5678', puk2: '87654321' },
  attempts: { ...FULL_ATTEMPTS },
}));

/** The phone's own lock, which asks for its code after a restart. */
export const PHONE_LOCK = defineSection('phone-lock', () => ({
  enabled: false,
  entered: false,
  code: '0000',
}));

const STARTING = defineSection('sim-start', () => ({ refusals: 0, lingering: 0 }));

type Code = keyof typeof FULL_ATTEMPTS;

const CME_OF = { missing: 10, pin: 11, puk: 12, busy: 14, pin2: 17, puk2: 18 };

/** The code that the SIM asks for; null when it is ready. */
export function wantedCode(modem: Modem): Code | null {
  const sim = modem.state(SIM);
  if (sim.attempts.pin === 0) return 'puk';
  if (sim.pinEnabled && !sim.pinEntered) return 'pin';
  if (sim.asksPin2) return sim.attempts.pin2 === 0 ? 'puk2' : 'pin2';
  return null;
}

function asksPhoneCode(modem: Modem): boolean {
  const { enabled, entered } = modem.state(PHONE_LOCK);
  return enabled && !entered;
}

export function isUnlocked(modem: Modem): boolean {
  const wanted = wantedCode(modem);
  return modem.state(SIM).inserted && wanted !== 'pin' && wanted !== 'puk' && !asksPhoneCode(modem);
}

export function requireSim(modem: Modem, family: 'CME' | 'CMS'): void {
  const refuse = (number: number): NumberedError =>
    new NumberedError(family, family === 'CME' ? number : number === CME_OF.puk ? 316 : 300 + number);
  if (!modem.state(SIM).inserted) throw refuse(CME_OF.missing);
  if (asksPhoneCode(modem)) throw new NumberedError(family, family === 'CME' ? 5 : 312);
  if (!isUnlocked(modem)) throw refuse(CME_OF[wantedCode(modem) ?? 'pin']);
  const busy = modem.quirk('sim-busy');
  if (busy !== null && modem.session(STARTING).refusals++ < Number(busy || 3)) throw refuse(CME_OF.busy);
}

/** Refuses until PIN2 has been entered, and makes +CPIN ask for it. */
export function requirePin2(modem: Modem): void {
  const sim = modem.state(SIM);
  if (sim.pin2Entered) return;
  sim.asksPin2 = true;
  throw cme(sim.attempts.pin2 === 0 ? CME_OF.puk2 : CME_OF.pin2);
}

/** Checks a code as a SIM does: a wrong one costs an attempt, and a right one restores them all. */
export function verifyCode(modem: Modem, code: Code, given: string): void {
  const sim = modem.state(SIM);
  if (sim.attempts[code] === 0) throw cme(code === 'pin' ? CME_OF.puk : code === 'pin2' ? CME_OF.puk2 : 13);
  if (given !== sim.codes[code]) {
    sim.attempts[code]--;
    if (code === 'pin2') sim.pin2Entered = false;
    throw cme(16);
  }
  sim.attempts[code] = FULL_ATTEMPTS[code];
  if (code === 'pin') sim.pinEntered = true;
  if (code === 'pin2') [sim.pin2Entered, sim.asksPin2] = [true, false];
}

function enterCode(modem: Modem, given: string, newPin: string): void {
  const sim = modem.state(SIM);
  const wanted = wantedCode(modem);
  if (!sim.inserted) throw cme(CME_OF.missing);
  if (asksPhoneCode(modem)) {
    if (given !== modem.state(PHONE_LOCK).code) throw cme(16);
    modem.state(PHONE_LOCK).entered = true;
    return;
  }
  if (wanted === null) throw cme(3);
  const unblocked = wanted === 'puk' ? 'pin' : wanted === 'puk2' ? 'pin2' : null;
  if (unblocked && !/^\d{4,8}$/.test(newPin)) throw cme(50);
  verifyCode(modem, wanted, given);
  if (unblocked) {
    [sim.codes[unblocked], sim.attempts[unblocked]] = [newPin, FULL_ATTEMPTS[unblocked]];
    verifyCode(modem, unblocked, newPin);
  }
  if (modem.quirk('pin-lingers') !== null) modem.session(STARTING).lingering = 2;
}

export const SIM_SERVICE: Service = {
  commands: {
    '+CPIN': {
      read(modem) {
        if (!modem.state(SIM).inserted) throw cme(CME_OF.missing);
        if (asksPhoneCode(modem)) return '+CPIN: PH-SIM PIN';
        const wanted = modem.session(STARTING).lingering-- > 0 ? 'pin' : wantedCode(modem);
        const line = `+CPIN: ${wanted ? `SIM ${wanted.toUpperCase()}` : 'READY'}`;
        if (modem.quirk('cpin-no-ok') !== null) throw new Final(line);
        return line;
      },
      set: (modem, args) =>
        enterCode(modem, args.isQuoted(0) ? args.string(0) : args.bare(0), args.string(1, '')),
    },
    '+CIMI': { needsSim: 'CME', run: (modem) => modem.state(SIM).imsi },
    '+CCID': {
      run(modem) {
        if (!modem.state(SIM).inserted) throw cme(CME_OF.missing);
        return `+CCID: ${modem.state(SIM).iccid}`;
      },
    },
  },
  quirks: {
    'sim-busy': 'says that the SIM is busy three times, or =N times',
    'pin-lingers': 'goes on asking for the PIN for a while after a good one',
    'cpin-no-ok': 'sends no OK after +CPIN:',
  },
  onRestart(modem) {
    Object.assign(modem.state(SIM), { pinEntered: false, pin2Entered: false, asksPin2: false });
    modem.state(PHONE_LOCK).entered = false;
  },
};
