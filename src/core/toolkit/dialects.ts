// The command sets in which the modem parses the toolkit's commands, and hands them over as fields.
import type { InputRequest } from './command.ts';
import { COMMAND_TYPES, type CommandName, type ResultName } from './names.ts';

type ByCommand<T> = Partial<Record<CommandName, T>>;

/**
 * A reply: `{code}` stands for the dialect's number of the command, `{item}` for the item, and `{text}` for
 * the input as a string. `{body}` sends the input at a prompt.
 */
type Replies = Partial<Record<ResultName, string>>;

export interface Dialect {
  readonly name: string;
  readonly probe: string;
  readonly indication: string;
  readonly fetch: string;
  readonly enable: string;
  readonly codes: ByCommand<number>;
  /** The codes that end a session. Where there are none, the menu is announced again. */
  readonly ends: readonly number[];
  /** The names of the first line's fields, with a dash for one that palm has no use for. */
  readonly layouts: ByCommand<string>;
  readonly itemLayout: string;
  /** What each value of a `format` field asks for. */
  readonly formats: readonly Pick<InputRequest, 'kind' | 'encoding'>[];
  /** How text is coded: in hex, as +CSCS says, in hex one way only, or as it is with hex after 80. */
  readonly coding: 'ucs2' | 'charset' | 'ucs2-out' | 'alpha';
  /** The commands that wait for the host. The modem carries out the others by itself. */
  readonly answered: readonly CommandName[] | 'all';
  readonly select: string;
  readonly selectHelp: string | null;
  readonly replies: Replies;
  readonly repliesTo: ByCommand<Replies>;
  /** Returns to the main menu after a session. */
  readonly finish: string | null;
}

/** The standard's result codes in decimal, of which these modems take a few. */
function numberedReplies(name: string): Replies {
  const reply = (result: number): string => `AT${name}={code},${result}`;
  return {
    ok: reply(0),
    terminated: reply(16),
    back: reply(17),
    'no-response': reply(18),
    help: reply(19),
    unable: reply(32),
    declined: reply(34),
    'call-cleared': reply(35),
    'beyond-capabilities': reply(32),
  };
}

const SHARED_LAYOUTS: ByCommand<string> = {
  'display-text': '- qualifier text',
  'get-inkey': '- qualifier text',
  'get-input': '- qualifier text min max default',
  'setup-menu': '- qualifier - text',
  'setup-call': '- qualifier text number',
};

const DIALOGUE: readonly CommandName[] = ['display-text', 'get-inkey', 'get-input', 'select-item'];

export const DIALECTS: readonly Dialect[] = [
  {
    name: 'cinterion',
    probe: '^SSTGI',
    indication: '^SSTN',
    fetch: '^SSTGI',
    enable: 'AT^SSTA=1,1',
    codes: COMMAND_TYPES,
    ends: [254, 255],
    layouts: {
      ...SHARED_LAYOUTS,
      'select-item': '- qualifier - text defaultItem',
      'send-sms': '- qualifier text',
      'send-ss': '- qualifier text',
      'send-ussd': '- qualifier text',
      'send-dtmf': '- qualifier text',
      'play-tone': '- qualifier text',
      'setup-idle-mode-text': '- qualifier text',
    },
    itemLayout: '- id text next',
    formats: [],
    coding: 'ucs2',
    answered: 'all',
    select: 'AT^SSTR=211,0,{item}',
    selectHelp: 'AT^SSTR=211,19,{item}',
    replies: numberedReplies('^SSTR'),
    repliesTo: {
      'select-item': { ok: 'AT^SSTR=36,0,{item}', help: 'AT^SSTR=36,19,{item}' },
      'get-inkey': { ok: 'AT^SSTR=34,0,,{text}' },
      'get-input': { ok: 'AT^SSTR=35,0,,{text}' },
    },
    finish: null,
  },
  {
    name: 'telit',
    probe: '#STGI',
    indication: '#STN',
    fetch: '#STGI',
    enable: 'AT#STIA=1',
    codes: COMMAND_TYPES,
    ends: [237],
    layouts: {
      ...SHARED_LAYOUTS,
      'select-item': '- qualifier - text',
      'send-sms': '- text',
      'send-ss': '- text',
      'send-ussd': '- text',
      'send-dtmf': '- text',
      'play-tone': '- text',
      'setup-idle-mode-text': '- text',
    },
    itemLayout: '- id text next',
    formats: [],
    coding: 'charset',
    answered: [...DIALOGUE, 'setup-call', 'open-channel'],
    select: 'AT#STSR=37,0,{item}',
    selectHelp: 'AT#STSR=37,19,{item}',
    replies: numberedReplies('#STSR'),
    repliesTo: {
      'select-item': { ok: 'AT#STSR=36,0,{item}', help: 'AT#STSR=36,19,{item}' },
      'get-inkey': { ok: 'AT#STSR=34,0,{text}' },
      'get-input': { ok: 'AT#STSR=35,0,{text}' },
    },
    finish: 'AT#STSR=37,16',
  },
  {
    name: 'wavecom',
    probe: '+STSF',
    indication: '+STIN',
    fetch: '+STGI',
    enable: 'AT+STSF=1',
    codes: {
      'setup-menu': 0,
      'display-text': 1,
      'get-inkey': 2,
      'get-input': 3,
      'setup-call': 4,
      'play-tone': 5,
      'select-item': 6,
      refresh: 7,
      'send-ss': 8,
      'send-sms': 9,
      'send-ussd': 10,
      'setup-event-list': 11,
    },
    ends: [98, 99],
    layouts: {
      'setup-menu': 'text',
      'display-text': '- text',
      'get-inkey': 'format help text',
      'get-input': 'format echo min max help text',
      'setup-call': '- number',
      'select-item': 'defaultItem text',
      'send-ss': 'text',
      'send-sms': 'text',
      'send-ussd': 'text',
    },
    itemLayout: 'id - text help next',
    formats: [
      { kind: 'digits', encoding: '8bit' },
      { kind: 'text', encoding: '8bit' },
      { kind: 'text', encoding: 'ucs2' },
      { kind: 'yes-no', encoding: '8bit' },
    ],
    coding: 'alpha',
    answered: [...DIALOGUE, 'setup-call'],
    select: 'AT+STGR=0,1,{item}',
    selectHelp: 'AT+STGR=0,2,{item}',
    replies: {
      back: 'AT+STGR=95',
      'beyond-capabilities': 'AT+STGR=96',
      unable: 'AT+STGR=97',
      'no-response': 'AT+STGR=98',
      terminated: 'AT+STGR=99',
    },
    repliesTo: {
      'display-text': { ok: 'AT+STGR=1' },
      'get-inkey': { ok: 'AT+STGR=2,1,{text}', help: 'AT+STGR=2,2' },
      'get-input': { ok: 'AT+STGR=3,1{body}', help: 'AT+STGR=3,2' },
      'setup-call': { ok: 'AT+STGR=4,1', declined: 'AT+STGR=4,0' },
      'select-item': { ok: 'AT+STGR=6,1,{item}', help: 'AT+STGR=6,2,{item}' },
    },
    finish: null,
  },
  {
    name: 'simcom',
    probe: '+STGI',
    indication: '+STIN',
    fetch: '+STGI',
    enable: 'AT+STK=1',
    // The standard's hex codes, written as if they were decimal.
    codes: {
      'send-sms': 13,
      'play-tone': 20,
      'display-text': 21,
      'get-inkey': 22,
      'get-input': 23,
      'select-item': 24,
      'setup-menu': 25,
    },
    ends: [81],
    layouts: {
      'display-text': '- - - - text',
      'get-inkey': '- format help - text',
      'get-input': '- format max min help echo - text',
      'select-item': '- help - - - text',
      'setup-menu': '- help - - text',
    },
    itemLayout: '- id - text',
    formats: [
      { kind: 'text', encoding: '8bit' },
      { kind: 'yes-no', encoding: '8bit' },
      { kind: 'digits', encoding: '8bit' },
      { kind: 'text', encoding: 'ucs2' },
    ],
    coding: 'ucs2-out',
    answered: DIALOGUE,
    select: 'AT+STGR=25,{item}',
    selectHelp: null,
    replies: { terminated: 'AT+STGR=83', back: 'AT+STGR=84' },
    repliesTo: {
      'display-text': { ok: 'AT+STGR=21,0' },
      'get-inkey': { ok: 'AT+STGR=22,{text}' },
      'get-input': { ok: 'AT+STGR=23,{text}' },
      'select-item': { ok: 'AT+STGR=24,{item}' },
    },
    finish: null,
  },
];

export function waitsForHost({ answered }: Dialect, command: CommandName): boolean {
  return answered === 'all' || answered.includes(command);
}
