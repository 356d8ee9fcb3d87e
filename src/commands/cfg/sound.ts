import { argument, defineCommand, type Command } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { integer, onOff } from '../../cli/values.ts';
import { exchangeLevel, exchangeNumber } from '../../core/phone/settings/preferences.ts';

const ALERT_MODES = ['normal', 'silent'] as const;

function parseLevel(text: string): number | 'min' | 'max' {
  return text === 'min' || text === 'max' ? text : integer(0)(text);
}

function levelCommand(name: string, atName: string): Command {
  return defineCommand({
    name,
    summary: `Show or set the level of the ${name}, with its range`,
    arguments: {
      wanted: argument('[level]', "a number in the phone's own range, min or max", { parse: parseLevel }),
    },
    examples: [
      { about: 'Show it', command: `palm cfg ${name}` },
      { about: 'As loud as it goes', command: `palm cfg ${name} max` },
    ],
    async run(context, { wanted }) {
      const result = await withPhone(context, `The ${name} level`, (phone) =>
        exchangeLevel(phone, atName, wanted),
      );
      const range = context.out.isTerminal && result.max !== null ? ` (${result.min} to ${result.max})` : '';
      context.out.result(result, `${result.level}${range}`);
    },
  });
}

export const ringerCommand = levelCommand('ringer', '+CRSL');
export const speakerCommand = levelCommand('speaker', '+CLVL');

export const vibratorCommand = defineCommand({
  name: 'vibrator',
  summary: 'Show or set whether the phone vibrates for a call',
  arguments: { on: argument('[state]', 'on or off', { choices: ['on', 'off'], parse: onOff }) },
  examples: [
    { about: 'Show it', command: 'palm cfg vibrator' },
    { about: 'Switch it on', command: 'palm cfg vibrator on' },
  ],
  async run(context, { on }) {
    const wanted = on === undefined ? undefined : Number(on);
    // From 16 up the modes are the vendor's own ways of vibrating.
    const enabled =
      (await withPhone(context, 'Vibrator', (phone) => exchangeNumber(phone, '+CVIB', wanted))) !== 0;
    context.out.result({ enabled }, enabled ? 'on' : 'off');
  },
});

export const alertCommand = defineCommand({
  name: 'alert',
  summary: 'Show or set whether the phone makes sounds',
  arguments: { wanted: argument('[mode]', 'the mode to set', { choices: ALERT_MODES }) },
  examples: [
    { about: 'Show it', command: 'palm cfg alert' },
    { about: 'Silence the phone', command: 'palm cfg alert silent' },
  ],
  async run(context, { wanted }) {
    const value = await withPhone(context, 'Alert mode', (phone) =>
      exchangeNumber(phone, '+CALM', wanted && ALERT_MODES.indexOf(wanted)),
    );
    const mode = ALERT_MODES[value] ?? `vendor-${value}`;
    context.out.result({ mode }, mode);
  },
});
