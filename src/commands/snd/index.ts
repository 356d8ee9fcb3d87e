import { argument, defineBody, defineCommand, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { onOff, timeLimit } from '../../cli/values.ts';
import { readChoice, writeChoice } from '../../core/phone/choice.ts';
import { checkToneLength, MUTE, parseKeys, playTones, stopTones } from '../../core/phone/sound.ts';

const mute = defineCommand({
  name: 'mute',
  summary: 'Show or set the muting of the microphone',
  description: 'Many phones allow this only during a call.',
  arguments: { state: argument('[state]', 'on mutes', { choices: ['on', 'off'], parse: onOff }) },
  examples: [
    { about: 'Mute the microphone', command: 'palm snd mute on' },
    { about: 'Is it muted?', command: 'palm snd mute' },
  ],
  async run(context, { state }) {
    const muted = await withPhone(context, 'Reaching the microphone', (phone) =>
      state === undefined ? readChoice(phone, MUTE) : writeChoice(phone, MUTE, state),
    );
    context.out.result({ muted }, muted ? 'on' : 'off');
  },
});

const tone = defineCommand({
  name: 'tone',
  summary: "Play key tones on the phone's own speaker",
  description: 'To send tones into a call, use `palm spc dtmf`.',
  arguments: { keys: argument('<keys>', 'up to 20 of 0-9, *, # and A-D', { parse: parseKeys }) },
  options: {
    duration: option('-d, --duration <duration>', 'the length of each tone', {
      parse: (text: string) => checkToneLength(timeLimit(text)),
      default: '200ms',
    }),
  },
  examples: [{ about: 'Play three keys', command: "palm snd tone '12#'" }],
  async run(context, { keys, duration }) {
    await withPhone(context, 'Playing', (phone) => playTones(phone, keys, duration));
    context.out.done({ keys: keys.join(''), duration }, `Playing ${keys.join('')}`);
  },
});

const stop = defineCommand({
  name: 'stop',
  summary: 'Stop the key tones',
  examples: [{ about: 'Cut a long tone short', command: 'palm snd tone 5 --duration 10s; palm snd stop' }],
  async run(context) {
    await withPhone(context, 'Stopping', stopTones);
    context.out.done({ stopped: true }, 'Stopped the tones');
  },
});

export default defineBody({
  examples: [{ about: 'Mute the microphone', command: 'palm snd mute on' }],
  commands: [mute, tone, stop],
});
