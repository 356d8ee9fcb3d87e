// Tones sent to the far end: 3GPP TS 27.007, C.2.11 and C.2.12.
import { cme, defineSection, syntaxError, type Modem, type Service } from '../../service.ts';
import { callsIn } from './table.ts';

/** In tenths of a second. */
const TONES = defineSection('tones', () => ({ duration: 1 }));

function play(modem: Modem, key: string, vendor: boolean): void {
  if (vendor !== (modem.quirk('huawei-dtmf') !== null) || !/^[\d*#A-D]$/.test(key)) throw syntaxError();
  const calls = callsIn(modem, 'active');
  if (calls.length === 0) throw cme(3);
  for (const call of calls) call.tones += key;
}

export const CALL_TONES: Service = {
  commands: {
    '+VTS': {
      set: (modem, args) => play(modem, args.isQuoted(0) ? args.string(0) : args.bare(0), false),
      test(modem) {
        if (modem.quirk('huawei-dtmf') !== null) throw syntaxError();
        return '+VTS: (0-9,*,#,A,B,C,D)';
      },
    },
    '^DTMF': {
      set(modem, args) {
        if (!callsIn(modem, 'active').some(({ id }) => id === args.int(0))) throw cme(3);
        play(modem, args.bare(1), true);
      },
    },
    '+VTD': {
      set: (modem, args) => void (modem.state(TONES).duration = args.int(0, 0, 255)),
      read: (modem) => `+VTD: ${modem.state(TONES).duration}`,
      test: '+VTD: (0-255)',
    },
  },
  quirks: { 'huawei-dtmf': 'sends tones with ^DTMF, and lacks +VTS' },
};
