// Unstructured supplementary service data: 3GPP TS 27.007, 7.15.
import { packSeptets, unpackSeptets } from '../../../sms/septets.ts';
import { fromSeptets, toSeptets } from '../../../text/gsm-alphabet.ts';
import { fromUcs2, toHex, toUcs2 } from '../../../text/ucs2.ts';
import type { Arguments } from '../../arguments.ts';
import { cme, defineSection, syntaxError, type Modem, type Service } from '../../service.ts';
import { textIn, textOut } from '../charset.ts';
import { isRegistered } from './coverage.ts';

/** What the network says, with the <m> of +CUSD. */
export interface UssdPage {
  readonly status: number;
  readonly text?: string;
}

const MENU_OPEN = 1;
const UCS2_SCHEME = 72;
const CARRIAGE_RETURN = 13;

/** A page's key is the code, then each reply so far after a space. `*` stands for any reply. */
export const USSD = defineSection('ussd', () => {
  const pages: Record<string, UssdPage> = {
    '*100#': { status: 0, text: 'Your balance is 12.50 EUR.' },
    '*101#': { status: 1, text: 'Menu\n1 Balance\n2 Bundles' },
    '*101# 1': { status: 0, text: 'Your balance is 12.50 EUR.' },
    '*101# 2': { status: 1, text: 'Bundles\n1 Day\n2 Month' },
    '*101# 2 1': { status: 0, text: 'The day bundle is active.' },
    '*101# 2 2': { status: 0, text: 'The month bundle is active.' },
    '*101# *': { status: 2, text: 'Invalid choice.' },
    '*102#': { status: 0, text: 'Баланс: 12,50 €' },
    '*103#': { status: 2, text: 'Thank you. Goodbye.' },
    '*104#': { status: 5 },
    '*105#': { status: 0, text: 'Café £5 @ 50% "off"' },
  };
  /** `open` is the key of the menu that waits for a reply. */
  return { pages, open: null as string | null };
});

const PRESENTATION = defineSection('ussd-line', () => ({ enabled: 0 }));

function word(line: Modem, { status, text }: UssdPage): string {
  if (text === undefined) return `+CUSD: ${status}`;
  const septets = toSeptets(text);
  if (!septets) return `+CUSD: ${status},"${toHex(toUcs2(text))}",${UCS2_SCHEME}`;
  // 3GPP TS 23.038, 6.1.2.3.1: seven spare bits hold a carriage return.
  const padded = septets.length % 8 === 7 ? [...septets, CARRIAGE_RETURN] : septets;
  const string =
    line.quirk('ussd-packed') === null
      ? textOut(line, text).replaceAll('\\0A', '\n')
      : `"${toHex(packSeptets(padded))}"`;
  return `+CUSD: ${status},${string}${line.quirk('ussd-no-dcs') === null ? ',15' : ''}`;
}

function requestText(modem: Modem, args: Arguments): string {
  const string = args.string(1);
  const isUcs2 = args.int(2, 0, 255, 0) === UCS2_SCHEME;
  if (!isUcs2 && modem.quirk('ussd-packed') === null) return textIn(modem, string);
  if (!/^([\dA-F]{2})+$/i.test(string)) throw syntaxError();
  const bytes = Buffer.from(string, 'hex');
  return isUcs2 ? fromUcs2(bytes) : fromSeptets(unpackSeptets(bytes)).replace(/\r$/, '');
}

function request(modem: Modem, args: Arguments): void {
  const ussd = modem.state(USSD);
  const mode = args.int(0, 0, 2, 0);
  if (mode === 2) {
    ussd.open = null;
    if (modem.quirk('ussd-cancel-error') !== null) throw cme(100);
    return;
  }
  modem.session(PRESENTATION).enabled = mode;
  if (!args.has(1)) return;
  const text = requestText(modem, args);
  if (!isRegistered(modem)) throw cme(30);
  const key = ussd.open === null ? text : `${ussd.open} ${text}`;
  const known = [key, `${ussd.open?.split(' ')[0]} *`].find((each) => Object.hasOwn(ussd.pages, each));
  const page = ussd.pages[known ?? ''] ?? { status: 4 };
  ussd.open = page.status === MENU_OPEN ? key : null;
  if (mode === 0 || modem.quirk('ussd-silent') !== null) return;
  if (modem.quirk('ussd-before-ok') === null) modem.announce(word(modem, page));
  else modem.raw(`\r\n${word(modem, page)}\r\n`);
}

export const USSD_SERVICE: Service = {
  commands: {
    '+CUSD': {
      needsSim: 'CME',
      set: request,
      read: (modem) => `+CUSD: ${modem.session(PRESENTATION).enabled}`,
      test: '+CUSD: (0-2)',
    },
  },
  events: {
    ussd(modem, { text, status = 0 }: Partial<UssdPage>) {
      for (const line of modem.lines)
        if (line.session(PRESENTATION).enabled === 1) line.announce(word(line, { text, status }));
    },
  },
  quirks: {
    'ussd-packed': 'takes and gives USSD only as packed 7-bit hex',
    'ussd-before-ok': 'gives the USSD answer before the OK',
    'ussd-no-dcs': 'gives USSD answers with no coding scheme',
    'ussd-silent': 'never gives the USSD answer',
    'ussd-cancel-error': 'answers the cancel of a USSD session with an error',
  },
  onRestart: (modem) => void (modem.state(USSD).open = null),
};
