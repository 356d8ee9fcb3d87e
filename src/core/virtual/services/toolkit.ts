// The SIM toolkit's AT commands, 3GPP TS 27.007, 12.2, and the language, 8.30.
import { cme, syntaxError, type Modem, type Service } from '../service.ts';
import { displayText } from './toolkit/applet.ts';
import { announcePending, enqueue, offerMenu, takeEnvelope, takeResponse, TOOLKIT } from './toolkit/card.ts';

/** The data of the `proactive` event: a whole command, or a text to display. */
export interface ProactiveEvent {
  readonly hex?: string;
  readonly text?: string;
}

const CARD_ACTIVE = 4;
const LANGUAGES = ['en', 'de', 'es', 'fr'];
/** What the modem does by itself: downloads, polling, refreshing and timers. */
const MODEM_PROFILE = '2701E80000000003';

/** The profiles of 12.2.1: the host's, the modem's, the modem's default, and the two that the card has. */
function profiles(modem: Modem): string[] {
  const { profile } = modem.state(TOOLKIT);
  const [host, own] = [Buffer.from(profile, 'hex'), Buffer.from(MODEM_PROFILE, 'hex')];
  const length = Math.max(host.length, own.length);
  const merged = Buffer.from(Array.from({ length }, (_, at) => (host[at] ?? 0) | (own[at] ?? 0)));
  const onCard = merged.toString('hex').toUpperCase();
  return [profile, MODEM_PROFILE, MODEM_PROFILE, onCard, onCard, MODEM_PROFILE];
}

function activate(modem: Modem, activation: number): string {
  const toolkit = modem.state(TOOLKIT);
  const once = modem.quirk('toolkit-once') !== null;
  const offers = toolkit.menuOffered ? activation === 3 && !once : activation % 2 === 1;
  if (offers) offerMenu(modem);
  if (activation % 2 === 1 && toolkit.commands.length > 0 && (offers || !once)) announcePending(modem);
  return `+CUSATA: ${CARD_ACTIVE},1`;
}

const TOOLKIT_SERVICE: Service = {
  commands: {
    '+CUSATA': {
      needsSim: 'CME',
      run: (modem) => activate(modem, 0),
      set: (modem, args) => activate(modem, args.int(0, 0, 3)),
      test: '+CUSATA: (0-3)',
    },
    '+CUSATR': {
      run: (modem) => profiles(modem).map((profile, storage) => `+CUSATR: ${storage},"${profile}"`),
      set: (modem, args) => `+CUSATR: ${args.int(0, 0, 5)},"${profiles(modem)[args.int(0)]}"`,
      test: '+CUSATR: (0-5)',
    },
    '+CUSATW': {
      set(modem, args) {
        args.int(0, 0, 0);
        if (!/^([\dA-F]{2})*$/i.test(args.string(1, ''))) throw syntaxError();
        modem.state(TOOLKIT).profile = args.string(1, '').toUpperCase();
      },
      test: '+CUSATW: (0)',
    },
    '+CUSATD': {
      set: (modem, args) => void (modem.state(TOOLKIT).downloadAtStart = args.int(0, 0, 2, 0)),
      read: (modem) => `+CUSATD: ${modem.state(TOOLKIT).downloadAtStart},0`,
      test: '+CUSATD: (0-2),(0,1)',
    },
    '+CUSATT': { needsSim: 'CME', set: (modem, args) => takeResponse(modem, args.string(0)) },
    '+CUSATE': {
      needsSim: 'CME',
      set: (modem, args) =>
        takeEnvelope(modem, args.string(0))
          ? ['+CUSATE: "",0', '+CUSATE2: 144,0']
          : ['+CUSATE: "",1', '+CUSATE2: 147,0'],
    },
    '+CLAN': {
      set(modem, args) {
        if (!LANGUAGES.includes(args.string(0))) throw cme(4);
        modem.state(TOOLKIT).language = args.string(0);
      },
      read: (modem) => `+CLAN: "${modem.state(TOOLKIT).language}"`,
      test: `+CLAN: ${LANGUAGES.map((language) => `"${language}"`).join(',')}`,
    },
  },
  events: {
    proactive(modem, data: ProactiveEvent | null) {
      const hex = data?.hex?.toUpperCase() ?? displayText(data?.text ?? 'Hello from the SIM');
      if (enqueue(modem, hex)) announcePending(modem);
    },
  },
  quirks: { 'toolkit-once': 'offers the SIM menu once after a start, and repeats no command' },
  onRestart: (modem) => void Object.assign(modem.state(TOOLKIT), { commands: [], menuOffered: false }),
};

export const TOOLKIT_SERVICES: readonly Service[] = [TOOLKIT_SERVICE];
