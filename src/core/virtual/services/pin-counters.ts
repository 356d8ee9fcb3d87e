// The attempts that each code has left, in the standard's form (27.007, 8.65) or in a vendor's.
import { syntaxError, type Answer, type Modem, type Service } from '../service.ts';
import { FULL_ATTEMPTS, SIM, wantedCode } from './sim.ts';

type Attempts = typeof FULL_ATTEMPTS;

function only(vendor: string, answer: (left: Attempts, modem: Modem) => Answer): (modem: Modem) => Answer {
  return (modem) => {
    if ((modem.quirk('pin-counter') ?? 'standard') !== vendor) throw syntaxError();
    return answer(modem.state(SIM).attempts, modem);
  };
}

export const PIN_COUNTERS: Service = {
  commands: {
    '+CPINR': {
      run: only('standard', (left) =>
        (['pin', 'puk', 'pin2', 'puk2'] as const).map(
          (code) => `+CPINR: SIM ${code.toUpperCase()},${left[code]},${FULL_ATTEMPTS[code]}`,
        ),
      ),
    },
    '^CPIN': {
      read: only('huawei', (left, modem) => {
        const wanted = wantedCode(modem);
        const state = wanted ? `SIM ${wanted.toUpperCase()},${left[wanted]}` : 'READY,';
        return `^CPIN: ${state},${left.puk},${left.pin},${left.puk2},${left.pin2}`;
      }),
    },
    '+QPINC': {
      read: only('quectel', (left) => [
        `+QPINC: "SC",${left.pin},${left.puk}`,
        `+QPINC: "P2",${left.pin2},${left.puk2}`,
      ]),
    },
    '+UPINCNT': {
      run: only('ublox', (left) => `+UPINCNT: ${left.pin},${left.pin2},${left.puk},${left.puk2}`),
    },
    '+ZPINPUK': { test: only('zte', (left) => `+ZPINPUK: ${left.pin},${left.puk}`) },
    '#PCT': { run: only('telit', (left, modem) => `#PCT: ${left[wantedCode(modem) ?? 'pin']}`) },
  },
  quirks: { 'pin-counter': 'counts attempts as =huawei, quectel, ublox, zte or telit does, or =none' },
};
