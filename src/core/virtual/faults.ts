// The misbehaviours of the line itself, which can strike any command.
import { defineSection, Final, syntaxError, type Modem } from './service.ts';

const DEFAULT_LATENESS = 6000;

/** CMD is the start of a command without AT and +, such as CPBR=1; several are joined with a slash. */
export const FAULT_QUIRKS = {
  'no-echo': 'starts with echo off',
  'echo-always': 'echoes after ATE0 too',
  'echo-twice': 'echoes everything twice',
  numeric: 'starts with numeric result codes',
  'split-bytes': 'sends a byte at a time',
  'slow-input': 'loses characters that arrive together',
  chatter: 'puts unsolicited codes inside every reply',
  'at-prompt': 'starts at the SMS prompt',
  'old-output': 'starts with the replies to an earlier client',
  'needs-wake': 'ignores the first command, or the first =N',
  'no-chains': 'refuses several commands on one line',
  refuse: 'answers ERROR to =CMD',
  silent: 'never answers, or never answers =CMD',
  'late-reply': 'answers the first =CMD after 6 s, or =CMD@MS',
  'endless-line': 'answers =CMD with a line that does not end',
  'hang-up': 'drops the link at the first =CMD, or at the =Nth command',
  'hang-up-after': 'the same, but carries the command out first',
  reboot: 'restarts at the first =CMD',
};

export const CHATTER = ['^RSSI: 20', '+ZUSIMR:2', '^HCSQ: "LTE",50,44,150,24', 'SMS DONE', '+WIND: 4'];
export const OLD_OUTPUT = '0,"Old",129\r\n\r\nOK\r\n\r\n+CSQ: 9,0\r\n\r\nOK\r\n\r\nERROR\r\n';

/** Kept by the line across restarts. */
export const FAULT_COUNTS = defineSection('faults', () => ({ commands: 0, struck: [] as string[] }));

function names(value: string, body: string): boolean {
  const command = body.toUpperCase().replace(/^\+/, '');
  return value.split('/').some((start) => command.startsWith(start.toUpperCase().replace(/^(AT)?\+/, '')));
}

/** Whether a quirk that strikes once strikes now. */
export function strikes(modem: Modem, quirk: string, body: string): boolean {
  const counts = modem.session(FAULT_COUNTS);
  const value = modem.quirk(quirk)?.replace(/@\d+$/, '');
  if (value === undefined || counts.struck.includes(quirk)) return false;
  const hit = /^\d+$/.test(value) ? counts.commands === Number(value) : names(value, body);
  if (hit) counts.struck.push(quirk);
  return hit;
}

/** Runs before a command line, and throws when the line is not to be carried out. */
export function applyFaults(modem: Modem, body: string): void {
  const counts = modem.session(FAULT_COUNTS);
  counts.commands++;
  const applies = (quirk: string): boolean => {
    const value = modem.quirk(quirk);
    return value !== null && names(value, body);
  };
  const sleepy = modem.quirk('needs-wake');
  if ((sleepy !== null && counts.commands <= Number(sleepy || 1)) || applies('silent')) throw new Final('');
  if (applies('refuse')) throw syntaxError();
  if (strikes(modem, 'late-reply', body)) {
    modem.slow(Number(/@(\d+)$/.exec(modem.quirk('late-reply') ?? '')?.[1] ?? DEFAULT_LATENESS));
  }
  if (applies('endless-line')) modem.raw('x'.repeat(200_000));
  else if (strikes(modem, 'hang-up', body)) modem.hangUp();
  else if (strikes(modem, 'reboot', body)) modem.restart();
  else return;
  throw new Final('');
}
