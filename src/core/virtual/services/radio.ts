// The functionality level: 3GPP TS 27.007, 8.2.
import { defineSection, syntaxError, type Modem, type Service } from '../service.ts';

const RADIO = defineSection('radio', () => ({ level: 1 }));

export function isRadioOn(modem: Modem): boolean {
  return modem.state(RADIO).level === 1;
}

function powerUp(modem: Modem): void {
  if (modem.quirk('radio-off') !== null) modem.state(RADIO).level = 0;
}

export const RADIO_SERVICE: Service = {
  commands: {
    '+CFUN': {
      set(modem, args) {
        const [level, reset] = [args.int(0), args.int(1, 0, 1, 0)];
        if (![0, 1, 4].includes(level)) throw syntaxError();
        modem.state(RADIO).level = level;
        modem.schedule('registration');
        if (reset === 1) modem.restart();
      },
      read: (modem) => `+CFUN: ${modem.state(RADIO).level}`,
      test: '+CFUN: (0,1,4),(0,1)',
    },
  },
  quirks: { 'radio-off': 'starts with the radio off' },
  onPowerOn: powerUp,
  onRestart: powerUp,
};
