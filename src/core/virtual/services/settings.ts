// Own numbers, voicemail, caller id and sound levels: 3GPP TS 27.007, 7.1, 7.7, 8.20 to 8.23, 8.33 and 8.67.
import { defineSection, type CommandForms, type Service } from '../service.ts';
import { textOut, wordOut } from './charset.ts';
import { isRegistered } from './network/coverage.ts';
import { entriesOf } from './phonebook/memory.ts';
import { FORWARDING_SERVICE, numberIn, numberOut } from './settings/forwarding.ts';

const LEVELS = { alertMode: 0, ringer: 3, vibrator: 0, speaker: 4, callerId: 0 };

export const SETTINGS = defineSection('settings', () => ({
  ...LEVELS,
  voicemail: { enabled: true, number: '+447700900121' },
}));

function level(name: string, key: keyof typeof LEVELS, most: number): CommandForms {
  return {
    set: (modem, args) => void (modem.state(SETTINGS)[key] = args.int(0, 0, most)),
    read: (modem) => `${name}: ${modem.state(SETTINGS)[key]}`,
    test: `${name}: (0-${most})`,
  };
}

const PHONE_SETTINGS: Service = {
  commands: {
    '+CALM': level('+CALM', 'alertMode', 1),
    '+CRSL': level('+CRSL', 'ringer', 5),
    '+CVIB': level('+CVIB', 'vibrator', 1),
    '+CLVL': level('+CLVL', 'speaker', 7),
    '+CLIR': {
      ...level('+CLIR', 'callerId', 2),
      needsSim: 'CME',
      // 4: shown unless hidden; 2: not known.
      read: (modem) => `+CLIR: ${modem.state(SETTINGS).callerId},${isRegistered(modem) ? 4 : 2}`,
    },
    '+CNUM': {
      needsSim: 'CME',
      run: (modem) =>
        entriesOf(modem, 'ON').map(
          ({ name, number }) => `+CNUM: ${textOut(modem, name)},${numberOut(modem, number)}`,
        ),
    },
    '+CSVM': {
      needsSim: 'CME',
      set(modem, args) {
        const settings = modem.state(SETTINGS);
        const enabled = args.int(0, 0, 1) === 1;
        const number = enabled && args.has(1) ? numberIn(modem, args, 1) : settings.voicemail.number;
        settings.voicemail = { enabled, number };
      },
      read(modem) {
        const { enabled, number } = modem.state(SETTINGS).voicemail;
        return `+CSVM: ${Number(enabled)},${numberOut(modem, number)}`;
      },
      test: '+CSVM: (0,1),(129,145)',
    },
    '+CEN': {
      read: (modem) =>
        isRegistered(modem) ? ['+CEN1: 0,001,01', `+CEN2: 1,${wordOut(modem, '110')}`] : '+CEN1: 0',
      test: '+CEN: (0)',
    },
  },
};

export const SETTINGS_SERVICES: readonly Service[] = [PHONE_SETTINGS, FORWARDING_SERVICE];
