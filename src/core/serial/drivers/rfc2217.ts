// A serial port on a terminal server or a modem bank: RFC 2217.
import { hasCode, PalmError } from '../../error.ts';
import { Queue } from '../../timing.ts';
import { PortBusy } from '../busy.ts';
import type { Endpoint, LineErrors, LineSettings, OpenRequest, Port } from '../port.ts';
import { COMMAND, ComPort } from './com-port.ts';
import { locate as locateServer, OTHER_CLIENT } from './tcp.ts';

const ANSWER_LIMIT = 3000;

const PARITY = { none: 1, odd: 2, even: 3 };
const FLOW = { none: 1, software: 2, hardware: 3 };
/** The values of SET-CONTROL that turn each on; the next one turns it off. */
const TURN_ON = { break: 5, DTR: 8, RTS: 11 };
const MODEM_BITS = { cts: 0x10, dsr: 0x20, ri: 0x40, dcd: 0x80 };
const ERROR_BITS = { overrun: 0x02, parity: 0x04, framing: 0x08, breaks: 0x10 };
const BOTH_BUFFERS = 3;

export async function locate(name: string, signal: AbortSignal): Promise<Endpoint> {
  const server = await locateServer(name, signal);
  return {
    lockKey: server.lockKey,
    async open(request) {
      const link = await server.open(request);
      const remote = new ComPort(link);
      try {
        await negotiate(name, remote, request);
        return wrap(link, remote);
      } catch (error) {
        const refusal = hasCode(error, 'link-lost') ? turnedAway(name, remote.inflow.takeUnheard()) : null;
        await remote.close();
        throw refusal ?? error;
      }
    },
  };
}

/** A server that hangs up at once may say why. One that does not is taken to be serving another client. */
function turnedAway(name: string, words: Buffer): PalmError {
  const reason = words.toString('latin1', 0, 200).trim();
  if (reason === '' || /in use|busy/i.test(reason)) return new PortBusy(name, OTHER_CLIENT);
  return new PalmError('port-not-found', `the server at ${name} hung up, saying: ${reason}`);
}

async function negotiate(name: string, remote: ComPort, { line, signal }: OpenRequest): Promise<void> {
  await remote.until(() => remote.accepted !== null, ANSWER_LIMIT, signal);
  if (!remote.accepted) {
    throw new PalmError('port-unsupported', `the server at ${name} does not speak RFC 2217`, {
      hint: `Turn it on there, or use ${name.replace('rfc2217', 'tcp')} if the server passes plain bytes.`,
    });
  }
  const apply = ([command, value, what]: LineRequest): Promise<void> =>
    insist(name, remote.request(command, value, ANSWER_LIMIT, signal), value, what);
  const requests = lineRequests(line);
  // Some servers never answer SET-CONTROL, which matters only when flow control is wanted.
  if (line.flow === 'none') remote.tell(COMMAND.control, Buffer.of(FLOW.none));
  else requests.push([COMMAND.control, Buffer.of(FLOW[line.flow]), `use ${line.flow} flow control`]);
  await Promise.all(requests.map(apply));
}

type LineRequest = readonly [command: number, value: Buffer, what: string];

function baudRequest(baud: number): LineRequest {
  const value = Buffer.alloc(4);
  value.writeUInt32BE(baud);
  return [COMMAND.baud, value, `run at ${baud} baud`];
}

function lineRequests({ baud, dataBits, parity, stopBits }: LineSettings): LineRequest[] {
  return [
    baudRequest(baud),
    [COMMAND.dataBits, Buffer.of(dataBits), `use ${dataBits} data bits`],
    [COMMAND.parity, Buffer.of(PARITY[parity]), `use the parity "${parity}"`],
    [COMMAND.stopBits, Buffer.of(stopBits), `use ${stopBits} stop bits`],
  ];
}

/** The server answers each request with the value that is then in force. */
async function insist(
  name: string,
  request: Promise<Buffer | null>,
  wanted: Buffer,
  what: string,
): Promise<void> {
  const answer = await request;
  if (answer?.equals(wanted)) return;
  const reason = answer ? 'its server chose otherwise' : 'its server does not confirm it';
  throw new PalmError('port-unsupported', `${name} cannot ${what}: ${reason}`);
}

function wrap(link: Port, remote: ComPort): Port {
  const { name } = link;
  const [writes, requests] = [new Queue(), new Queue()];
  const apply = ([command, value, what]: LineRequest): Promise<void> =>
    requests.run(() => insist(name, remote.request(command, value, ANSWER_LIMIT), value, what));
  const turn = async (line: keyof typeof TURN_ON, on: boolean | undefined): Promise<void> => {
    if (on === undefined) return;
    await apply([
      COMMAND.control,
      Buffer.of(TURN_ON[line] + (on ? 0 : 1)),
      `turn ${line} ${on ? 'on' : 'off'}`,
    ]);
  };
  const errors: Record<keyof LineErrors, number> = { framing: 0, parity: 0, overrun: 0, breaks: 0 };
  remote.onLineState = (bits) => {
    for (const [kind, bit] of Object.entries(ERROR_BITS)) if (bits & bit) errors[kind as keyof LineErrors]++;
  };
  remote.tell(COMMAND.lineStateMask, Buffer.of(Object.values(ERROR_BITS).reduce((mask, bit) => mask | bit)));
  return {
    name,
    listen: (listener) => remote.inflow.listen(listener),
    write: (bytes) => writes.run(() => remote.write(bytes)),
    setBaud: (baud) => apply(baudRequest(baud)),
    async readSignals() {
      if (!remote.values.has(COMMAND.modemState)) {
        // The RFC has no query: some servers answer the mask with the state, others an empty notification.
        remote.tell(COMMAND.modemStateMask, Buffer.of(0xff));
        await remote.request(COMMAND.modemState, Buffer.alloc(0), ANSWER_LIMIT);
      }
      const bits = remote.values.get(COMMAND.modemState)?.[0];
      if (bits === undefined) {
        throw new PalmError('port-unsupported', `${name} has no control lines: its server reports none`);
      }
      const isOn = (line: keyof typeof MODEM_BITS): boolean => (bits & MODEM_BITS[line]) !== 0;
      return { cts: isOn('cts'), dsr: isOn('dsr'), dcd: isOn('dcd'), ri: isOn('ri') };
    },
    async setSignals({ dtr, rts }) {
      await turn('DTR', dtr);
      await turn('RTS', rts);
    },
    async setBreak(on) {
      if (on) return turn('break', true);
      // ser2net ends the break, yet answers that it is on.
      await requests.run(() => remote.request(COMMAND.control, Buffer.of(TURN_ON.break + 1), ANSWER_LIMIT));
    },
    lineErrors: () => (remote.values.has(COMMAND.lineState) ? { ...errors } : null),
    flush: () => apply([COMMAND.purge, Buffer.of(BOTH_BUFFERS), 'discard its buffers']),
    finish: link.finish,
    close: () => remote.close(),
  };
}
