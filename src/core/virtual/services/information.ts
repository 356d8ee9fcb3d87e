// The clock and the microphone (3GPP TS 27.007, 8.15 and 8.24), Siemens's call timers and SIMCom's key tones.
import { cme, defineSection, syntaxError, type Modem, type Service } from '../service.ts';
import { wordIn, wordOut } from './charset.ts';

/** `ahead` is the milliseconds that the phone is ahead of the host, `zone` its quarter hours east. */
const CLOCK = defineSection('clock', () => ({ ahead: 0, zone: 0 }));
/** In seconds. */
const CALL_TIMERS = defineSection('call-timers', () => ({ last: 95, dialled: 3600, received: 125 }));
const SOUND = defineSection('sound', () => ({ muted: false, playing: '' }));

const QUARTER_HOUR = 900_000;
const two = (value: number): string => String(value).padStart(2, '0');

function duration(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor).map(two).join(':');
}

function wallClock(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(2, 19).replaceAll('-', '/').replace('T', ',');
}

function readClock(modem: Modem): string {
  const { ahead, zone } = modem.state(CLOCK);
  const zoneText = modem.quirk('clock-no-zone') === null ? (zone < 0 ? '-' : '+') + two(Math.abs(zone)) : '';
  return `+CCLK: ${wordOut(modem, wallClock(Date.now() + ahead + zone * QUARTER_HOUR) + zoneText)}`;
}

function setClock(modem: Modem, text: string): void {
  const [, wall = '', zoneText] = /^(\d\d\/\d\d\/\d\d,\d\d:\d\d:\d\d)([-+]\d\d)?$/.exec(text) ?? [];
  const time = Date.parse(`20${wall.replaceAll('/', '-').replace(',', 'T')}Z`);
  if (Number.isNaN(time) || wallClock(time) !== wall) throw cme(50);
  if (zoneText !== undefined && modem.quirk('clock-no-zone') !== null) throw syntaxError();
  const zone = Number(zoneText ?? 0);
  Object.assign(modem.state(CLOCK), { ahead: time - zone * QUARTER_HOUR - Date.now(), zone });
}

const INFORMATION_SERVICE: Service = {
  commands: {
    '+CCLK': { read: readClock, set: (modem, args) => setClock(modem, wordIn(modem, args.string(0))) },
    '^SLCD': { run: (modem) => `^SLCD: ${duration(modem.state(CALL_TIMERS).last)}` },
    '^STCD': {
      run: (modem) =>
        `^STCD: ${duration(modem.state(CALL_TIMERS).dialled + modem.state(CALL_TIMERS).received)}`,
    },
    '+CMUT': {
      set: (modem, args) => void (modem.state(SOUND).muted = args.int(0, 0, 1) === 1),
      read: (modem) => `+CMUT: ${Number(modem.state(SOUND).muted)}`,
      test: '+CMUT: (0,1)',
    },
    '+CLDTMF': {
      run: (modem) => void (modem.state(SOUND).playing = ''),
      set(modem, args) {
        args.int(0, 1, 100);
        if (!/^[\dA-D*#](,[\dA-D*#]){0,19}$/.test(args.string(1))) throw syntaxError();
        modem.state(SOUND).playing = args.string(1);
      },
      test: '+CLDTMF: (1-100),(0-9,A,B,C,D,*,#)',
    },
  },
  quirks: { 'clock-no-zone': 'has a clock that neither gives nor takes a zone' },
};

export const INFORMATION_SERVICES: readonly Service[] = [INFORMATION_SERVICE];
