import { StringDecoder } from 'node:string_decoder';
import { argument, defineBody, defineCommand, option, type Values } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { connectionOf } from '../../cli/profile.ts';
import { timeLimit, waitingTime } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { answerData, dialData, type DataCall } from '../../core/phone/calls/data-call.ts';
import { dialCommand } from '../../core/phone/calls/dial-command.ts';
import { setMonitorVolume } from '../../core/phone/calls/speaker.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { escapeBlock } from '../../core/text/escape.ts';
import { toHex } from '../../core/text/ucs2.ts';
import { count } from '../../core/text/words.ts';
import { BEARER_OPTIONS, bearerOf } from './bearer.ts';

const PIPE_OPTIONS = {
  linger: option('--linger <duration>', 'after stdin ends, hang up on this much silence', {
    parse: waitingTime,
    default: '3s',
  }),
  duration: option('--duration <duration>', 'hang up after this long, whatever is going on', {
    parse: timeLimit,
  }),
};
const ECHO = {
  about: 'Send a line, and print the reply',
  command: 'echo hello | palm dtc dial +447700900123 --linger 200ms',
};

const dial = defineCommand({
  name: 'dial',
  summary: 'Call a modem, and join stdin and stdout to it',
  arguments: { number: argument('<number>', 'the number to call', { parse: parseDialNumber }) },
  options: { ...BEARER_OPTIONS, ...PIPE_OPTIONS, dryRun: DRY_RUN },
  examples: [
    ECHO,
    {
      about: 'See how an ISDN line would be called',
      command: 'palm dtc dial +447700900123 --speed 9600-v110 --dry-run',
    },
  ],
  async run(context, { number, dryRun, ...options }) {
    const bearer = bearerOf(context, options);
    const style = { dialMode: connectionOf(context).dialMode };
    if (!dryRun)
      return pipeCall(context, `Calling ${number}`, options, (phone) =>
        dialData(phone, number, bearer, style),
      );
    const command = dialCommand(number, style);
    const { speed = null, service = null, element = null } = bearer;
    const setting =
      (speed ?? service ?? element) === null ? '' : ` after AT+CBST=${[speed, service, element].join()}`;
    context.out.done(
      { number, status: 'dry-run', command, bearer: { speed, service, element } },
      `Would call ${number} with ${command}${setting}`,
    );
  },
});

const answer = defineCommand({
  name: 'answer',
  summary: 'Take a data call, and join stdin and stdout to it',
  options: {
    listen: option('--listen <duration>', 'wait this long for the call', {
      parse: waitingTime,
      default: '60s',
    }),
    ...BEARER_OPTIONS,
    ...PIPE_OPTIONS,
  },
  examples: [
    {
      about: 'Have a modem call the virtual phone',
      command: 'palm virtual inject call +447700900123 --mode data',
    },
    { about: 'Greet it', command: 'echo ready | palm dtc answer --linger 200ms' },
  ],
  run: (context, { listen, ...options }) =>
    pipeCall(context, 'Answering', options, (phone) => answerData(phone, bearerOf(context, options), listen)),
});

async function pipeCall(
  context: Context,
  title: string,
  { linger, duration }: Values<typeof PIPE_OPTIONS>,
  connect: (phone: Phone) => Promise<DataCall>,
): Promise<void> {
  const { out } = context;
  const { pinFile, volume, flow, dataBits = 8 } = connectionOf(context);
  if (pinFile === '-') throw new PalmError('usage', 'stdin carries the data, so the PIN cannot come from it');
  if (flow === 'xonxoff' || dataBits < 8)
    out.warn(
      `with ${dataBits < 8 ? `${dataBits} data bits` : 'XON/XOFF'}, the line carries only text unchanged`,
    );
  context.stopWhenOutputCloses();
  const result = await withPhone(context, title, async (phone) => {
    await setMonitorVolume(phone, volume);
    const { number, rate, line } = await connect(phone);
    out.beforeWrite?.();
    out.note(
      `Connected${rate ? ` at ${rate} bit/s` : ''}.${context.interactive ? ' Ctrl-D or Ctrl-C hangs up.' : ''}`,
    );
    if (out.json) out.item({ event: 'connected', number, rate }, '');
    return line.pipe({ input: process.stdin, output: writerOf(context), linger, limit: duration });
  });
  const { sent, received, complete, endedBy } = result;
  if (out.json) out.item({ event: 'closed', ...result }, '');
  if (!complete) {
    const cause = endedBy === 'limit' ? 'the time was up' : 'the far end hung up';
    throw new PalmError('partial', `${cause} after ${count(sent, 'byte')}, with input still to send`);
  }
  out.note(`The call has ended: ${count(sent, 'byte')} sent, ${received} received.`);
}

function writerOf({ out }: Context): (bytes: Buffer) => void {
  if (out.json) return (bytes) => out.item({ event: 'data', data: toHex(bytes) }, '');
  if (!out.isTerminal) return (bytes) => out.write(bytes);
  const decoder = new StringDecoder();
  return (bytes) => out.write(escapeBlock(decoder.write(bytes).replaceAll('\r', '')));
}

export default defineBody({
  description:
    'Bytes pass both ways unchanged. The call ends when the far end hangs up, or\n' +
    'when stdin has ended and the line has fallen silent.',
  examples: [ECHO],
  commands: [dial, answer],
});
