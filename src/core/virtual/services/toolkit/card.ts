// The virtual SIM's toolkit session: one command at a time, each waiting for its terminal response.
import { cme, defineSection, type Modem } from '../../service.ts';
import { displayText, EVENT_LIST, MAIN_MENU, MENU_SCREENS, SCREENS } from './applet.ts';
import { unwrap } from './objects.ts';

interface Issued {
  hex: string;
  /** Null for a command that leads nowhere. */
  screen: string | null;
}

export const TOOLKIT = defineSection('toolkit', () => ({
  /** The first waits for its response; the others follow it. */
  commands: [] as Issued[],
  menuOffered: false,
  profile: '',
  downloadAtStart: 0,
  language: 'en',
  /** The last envelopes and terminal responses, in hex. */
  received: [] as string[],
}));

const KEPT = 50;
const INCORRECT_PARAMETERS = 50;
const NOT_ALLOWED = 3;

export function announcePending(modem: Modem): void {
  const [pending] = modem.state(TOOLKIT).commands;
  modem.announce(pending ? `+CUSATP: "${pending.hex}"` : '+CUSATEND');
}

/** True when the command is next in turn. */
export function enqueue(modem: Modem, hex: string, screen: string | null = null): boolean {
  return modem.state(TOOLKIT).commands.push({ hex, screen }) === 1;
}

/** What a card does on being given the terminal profile. */
export function offerMenu(modem: Modem): void {
  const toolkit = modem.state(TOOLKIT);
  toolkit.menuOffered = true;
  for (const hex of [EVENT_LIST, MAIN_MENU])
    if (!toolkit.commands.some((command) => command.hex === hex)) enqueue(modem, hex);
}

function issued(screen: string, said = ''): Issued[] {
  const hex = SCREENS[screen]?.command(said);
  return hex === undefined ? [] : [{ hex, screen }];
}

function note(modem: Modem, hex: string): void {
  const toolkit = modem.state(TOOLKIT);
  toolkit.received = [...toolkit.received, hex].slice(-KEPT);
}

export function takeResponse(modem: Modem, hex: string): void {
  const { commands } = modem.state(TOOLKIT);
  const [pending] = commands;
  if (!pending) throw cme(NOT_ALLOWED);
  const response = unwrap(hex);
  const details = /^D0(?:81)?..[08]103(.{6})/.exec(pending.hex)?.[1] ?? '000000';
  const result = response?.get('03');
  // 6.8: the command's own details, from the terminal to the card, and a result.
  if (!result || response?.get('01') !== details || response.get('02') !== '8281')
    throw cme(INCORRECT_PARAMETERS);
  note(modem, hex);
  const screen = SCREENS[pending.screen ?? ''];
  const next = result.startsWith('0') ? screen?.next?.(response) : null;
  const back = result === '11' ? screen?.back : undefined;
  commands.splice(0, 1, ...(next ? issued(...next) : back ? issued(back) : []));
  announcePending(modem);
}

/** False when the card is busy with a session. */
export function takeEnvelope(modem: Modem, hex: string): boolean {
  const [[kind, content] = []] = unwrap(hex) ?? [];
  const objects = content === undefined ? null : unwrap(content);
  if (!objects?.get('02')?.endsWith('81')) throw cme(INCORRECT_PARAMETERS);
  const { commands } = modem.state(TOOLKIT);
  if (commands.length > 0) return false;
  note(modem, hex);
  // D3, a menu selection, once its top bit is off.
  if (kind !== '53') return true;
  const screen = MENU_SCREENS[parseInt(objects.get('10') ?? '', 16) - 1];
  if (screen && objects.has('15')) enqueue(modem, displayText(`This item is about: ${screen}`));
  else if (screen) commands.push(...issued(screen));
  announcePending(modem);
  return true;
}
