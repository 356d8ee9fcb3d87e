// The virtual SIM's invented menu, as screens that lead to one another.
import { addressField, alphaField, byteHex, proactive, readText, textObject, wrap } from './objects.ts';

/** The objects of a terminal response, by tag. */
export type Response = ReadonlyMap<string, string>;

export interface Screen {
  /** `said` is what the screen before it had to pass on. */
  command(said: string): string;
  /** The screen that follows a success, with what it is told; null ends the session. */
  next?(response: Response): readonly [screen: string, said?: string] | null;
  readonly back?: string;
}

const title = (text: string): string => wrap('85', alphaField(text));
const items = (...texts: string[]): string =>
  texts.map((text, index) => wrap('8F', byteHex(index + 1) + alphaField(text))).join('');
const typed = (response: Response): string => readText(response.get('0D') ?? '');
const chosen = (response: Response): number => parseInt(response.get('10') ?? '', 16);

export const MENU_SCREENS = ['balance', 'top-up', 'extras', 'support', 'vault'];

export const MAIN_MENU = proactive(
  '258082',
  title('Palmtel'),
  items('Balance', 'Top up', 'Extras', 'Call support', 'Vault'),
);

export const displayText = (text: string): string => proactive('218002', textObject(text));

/** User activity, idle screen and language selection. */
export const EVENT_LIST = proactive('050082', wrap('99', '040507'));

export const SCREENS: Readonly<Record<string, Screen>> = {
  say: { command: displayText },
  balance: { command: () => displayText('Your balance is £12.50') },
  'top-up': {
    command: () => proactive('230082', textObject('Voucher code'), wrap('91', '0408')),
    next: (response) => ['say', `Voucher ${typed(response)} accepted`],
  },
  extras: {
    command: () =>
      proactive(
        '240082',
        title('Extras'),
        items('Greeting', 'Newsletter', 'Web portal', 'Data link', 'Погода'),
      ),
    next: (response) => {
      const screen = ['name', 'subscribe', 'portal', 'channel', 'weather'][chosen(response) - 1];
      return screen === undefined ? null : [screen];
    },
  },
  name: {
    command: () => proactive('230382', textObject('Your name'), wrap('91', '0114')),
    next: (response) => ['say', `Hello, ${typed(response)}`],
    back: 'extras',
  },
  subscribe: {
    command: () => proactive('220482', textObject('Join the newsletter?')),
    next: (response) => (response.get('0D') === '0401' ? ['join'] : ['say', 'Not joined']),
    back: 'extras',
  },
  join: {
    // A submit of "JOIN" to +447700900150, for the terminal to pack.
    command: () => proactive('130183', title('Joining'), wrap('8B', '01000C9144770009100500F4044A4F494E')),
    next: () => ['say', 'Joined'],
  },
  portal: {
    command: () =>
      proactive('150082', wrap('B1', Buffer.from('https://example.org/').toString('hex').toUpperCase())),
  },
  channel: { command: () => proactive('400182', title('Data link'), wrap('B5', '03'), wrap('B9', '0200')) },
  weather: { command: () => displayText('Ясно, +21') },
  support: {
    command: () => proactive('100083', title('Call support?'), wrap('86', addressField('+447700900151'))),
  },
  vault: {
    command: () => proactive('230482', textObject('Vault code'), wrap('91', '0404')),
    next: (response) => (typed(response) === '2468' ? ['say', 'The vault is empty'] : ['vault']),
  },
};
