import { Dialogue } from '../../../../src/core/phone/toolkit/dialogue.ts';
import { openToolkit } from '../../../../src/core/phone/toolkit/open.ts';
import { scriptedModem } from '../../../support/scripted-modem.ts';

export const ascii = (text) => Buffer.from(text).toString('hex').toUpperCase();
export const tlv = (tag, value) =>
  tag + (value.length / 2).toString(16).toUpperCase().padStart(2, '0') + value;

/** `head` is the type, the qualifier and the destination: ETSI TS 102 223, 6.6. */
export const proactive = (head, rest = '') =>
  tlv('D0', `810301${head.slice(0, 4)}820281${head.slice(4)}${rest}`);

/** The terminal response to a command of this type and qualifier: 6.8. */
export const response = (head, result, rest = '') =>
  `AT+CUSATT="810301${head.slice(0, 4)}82028281${tlv('83', result)}${rest}"`;

export const MENU = proactive('250082', tlv('85', ascii('Menu')) + tlv('8F', `01${ascii('One')}`));
export const SELECT_ONE = 'AT+CUSATE="D30782020181900101"';
export const CALL = proactive('100083', tlv('86', '915155551010F0'));
export const issue = (hex) => `OK\n+CUSATP: "${hex}"`;
export const END = 'OK\n+CUSATEND';

/** A modem of 27.007, clause 12, whose SIM has a menu of one item. */
export const standardModem = (script) =>
  scriptedModem({
    'AT+CUSATA=?': '+CUSATA: (0-3)\nOK',
    'AT+CUSATA=1': `+CUSATA: 4,1\n${issue(MENU)}`,
    [response('2500', '00')]: END,
    ...script,
  });

/** Chooses the first item of the menu. `answers` go to the questions in turn; any text gets OK. */
export function chooseFirst(modem, { answers = [], consent = false, ...options } = {}) {
  const asked = [];
  const user = {
    show: () => undefined,
    answer: async ({ command }) => (command === 'display-text' ? { result: 'ok' } : answers.shift()),
    consent: async (action) => (asked.push(action), consent),
  };
  return modem.session(async (phone) => {
    const toolkit = await openToolkit(phone);
    const dialogue = new Dialogue(toolkit, user);
    const menu = await dialogue.mainMenu();
    await dialogue.select(menu, { result: 'ok', item: menu.items[0].id });
    return { menu, asked, steps: dialogue.steps, failure: dialogue.failure, family: toolkit.driver.family };
  }, options);
}
