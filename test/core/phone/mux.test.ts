import { describe, expect, it } from 'vitest';
import { encodeFrame, FrameDecoder } from '../../../src/core/mux/frame.ts';
import { MuxLink } from '../../../src/core/phone/mux/link.ts';
import { enterMuxMode } from '../../../src/core/phone/mux/start.ts';
import { memoryPhone } from '../../support/phone.ts';
import { eventually } from '../../support/run.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const NEVER = new AbortController().signal;

describe('starting', () => {
  const start = (modem, request = {}) =>
    modem.session(async (phone) => {
      const { stream, frameSize } = await enterMuxMode(phone, { baud: 115_200, ...request });
      await stream.close();
      return frameSize;
    });
  const OFFER = { 'AT+CMUX=?': '+CMUX: (0),(0),(1-7),(16-100),(1-255),(0-100),(2-255),(1-255),(1-7)\nOK' };

  it.each([
    [{ ...OFFER, 'AT+CMUX=0,0,,100': 'OK' }, 100],
    [{ ...OFFER, 'AT+CMUX=0,0,5,100': 'OK' }, 100],
    [{ ...OFFER, 'AT+CMUX=0': 'OK' }, 31],
    [{ 'AT+CMUX=?': 'OK', 'AT+CMUX=0': 'OK' }, 31],
  ])('finds the form that the modem takes (%#)', async (script, frameSize) => {
    expect(await start(scriptedModem(script))).toBe(frameSize);
  });

  it.each([
    [{}, {}],
    [{ 'AT+CMUX=?': '+CMUX: (1),(0),(1-5),(10-100)\nOK' }, {}],
    [OFFER, { frameSize: 101 }],
  ])('is exit 6 for what the modem lacks (%#)', async (script, request) => {
    await expect(start(scriptedModem(script), request)).rejects.toMatchObject({ exit: 6 });
  });
});

it.each(['mux-one-flag', 'mux-poll-bit', 'mux-noise', 'mux-status', 'mux-close', 'mux-close=garbled'])(
  'carries a command and returns to plain AT with %s',
  async (quirk) => {
    await (
      await memoryPhone({ quirks: [quirk] })
    ).session(async (phone) => {
      const { stream, frameSize } = await enterMuxMode(phone, { baud: 115_200, frameSize: 8 });
      const heard = ['', '', ''];
      const link = new MuxLink(stream, { frameSize, onData: (channel, bytes) => (heard[channel] += bytes) });
      await link.open(2, NEVER);
      link.outflow.sendData(2, Buffer.from('ATE0+CPIN?\r'));
      await eventually(() => heard[2].includes('OK'));
      expect(heard).toEqual(['', '', 'ATE0+CPIN?\r\r\n+CPIN: READY\r\n\r\nOK\r\n']);
      await link.close();
      expect((await phone.send('AT')).ok).toBe(true);
    });
  },
);

describe('what a modem does unasked', () => {
  /** A link to a far end that acknowledges every frame with the poll bit, until `refusing` is set. */
  async function openLink(options = {}) {
    const decoder = new FrameDecoder();
    let listener;
    const say = (channel, type, hex = '') =>
      listener.data(encodeFrame({ channel, type, cr: false, poll: false, data: Buffer.from(hex, 'hex') }));
    const far = { say, frames: [], refusing: false };
    const port = {
      name: 'modem',
      listen: (given) => (listener = given),
      close: async () => undefined,
      async write(bytes) {
        for (const { channel, type, poll, data } of decoder.push(bytes)) {
          far.frames.push(`${channel} ${type} ${data.toString('hex')}`.trim());
          if (poll && type !== 'UA') setImmediate(say, channel, far.refusing ? 'DM' : 'UA');
          if (data[0] === 0xc3) setImmediate(say, 0, 'UIH', 'c101');
        }
      },
    };
    const link = new MuxLink(port, { frameSize: 31, onData: () => undefined, ...options });
    await link.open(2, NEVER);
    await link.outflow.idle();
    far.frames.length = 0;
    return { link, far };
  }

  it('holds back only the channel that it has stopped, and loses nothing', async () => {
    const { link, far } = await openLink();
    far.say(0, 'UIH', 'e305078f');
    link.outflow.sendData(1, Buffer.from('A'));
    link.outflow.sendData(2, Buffer.from('B'));
    await link.outflow.idle();
    expect(far.frames).toEqual(['0 UIH e105078f', '2 UIH 42']);
    far.say(0, 'UIH', 'e305078d');
    await link.outflow.idle();
    expect(far.frames.slice(2)).toEqual(['0 UIH e105078d', '1 UIH 41']);
  });

  it('opens a channel again that it has closed', async () => {
    const { link, far } = await openLink();
    far.say(2, 'DISC');
    link.outflow.sendData(2, Buffer.from('B'));
    await eventually(() => far.frames.includes('2 UIH 42'));
    expect(far.frames.slice(0, 2)).toEqual(['2 UA', '2 SABM']);
  });

  it('fails, and still closes down, when a channel stays closed', async () => {
    const { link, far } = await openLink();
    far.refusing = true;
    far.say(2, 'DISC');
    await eventually(() => link.failed.aborted);
    await link.close();
    expect(far.frames.at(-1)).toBe('0 UIH c301');
  });

  it('fails when it stops answering, as after a restart', async () => {
    const { link, far } = await openLink({ timeout: 1000 });
    far.say(0, 'UIH', 'e105078d');
    await eventually(() => link.failed.aborted);
    expect(link.failed.reason).toMatchObject({
      exit: 3,
      message: expect.stringContaining('no longer answers'),
    });
  });
});
