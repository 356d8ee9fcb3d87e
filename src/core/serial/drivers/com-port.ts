// A Telnet session with the Com Port Control Option (RFC 2217): requests, their answers and notifications.
import { toPalmError } from '../../error.ts';
import { Inflow, type Port } from '../port.ts';
import { DO, DONT, escapeData, negotiation, subnegotiation, TelnetParser, WILL, WONT } from './telnet.ts';

const [BINARY, ECHO, SUPPRESS_GO_AHEAD, COM_PORT] = [0, 1, 3, 44];
export const COMMAND = {
  baud: 1,
  dataBits: 2,
  parity: 3,
  stopBits: 4,
  control: 5,
  lineState: 6,
  modemState: 7,
  suspend: 8,
  resume: 9,
  lineStateMask: 10,
  modemStateMask: 11,
  purge: 12,
} as const;
/** What the server adds to a command's code. */
const FROM_SERVER = 100;

/** The options that we agree to: for our side, and for the server's. */
const AGREED = {
  [WILL]: [BINARY, SUPPRESS_GO_AHEAD, COM_PORT],
  [DO]: [BINARY, ECHO, SUPPRESS_GO_AHEAD, COM_PORT],
};

export class ComPort {
  readonly inflow: Inflow;
  /** Null until the server has said. */
  accepted: boolean | null = null;
  /** The latest value of each answer and notification. */
  readonly values = new Map<number, Buffer>();
  onLineState: (bits: number) => void = () => undefined;
  private readonly offered = new Set<string>();
  private readonly refused = new Set<string>();
  private readonly waiters = new Set<() => void>();
  private readonly outgoing: Buffer[] = [];
  private suspended = false;
  private afterCr = false;

  constructor(private readonly link: Port) {
    this.inflow = new Inflow(link.name);
    const parser = new TelnetParser({
      data: (bytes) => this.receive(bytes),
      option: (verb, option) => this.answer(verb, option),
      subnegotiation: (bytes) => this.note(bytes),
    });
    for (const option of AGREED[WILL]) this.offer(WILL, option);
    for (const option of [BINARY, SUPPRESS_GO_AHEAD]) this.offer(DO, option);
    link.listen({
      data: (chunk) => {
        parser.push(chunk);
        this.wake();
      },
      lost: (error) => {
        this.inflow.lose(error);
        this.wake();
      },
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    while (this.suspended) await this.until(() => !this.suspended, 60_000);
    this.inflow.throwIfEnded();
    const escaped = escapeData(bytes);
    if (!this.refused.has(`${WILL} ${BINARY}`)) return this.link.write(escaped);
    // Outside binary mode a lone CR travels as CR NUL (RFC 854).
    return this.link.write(Buffer.from(escaped.toString('latin1').replace(/\r(?!\n)/g, '\r\0'), 'latin1'));
  }

  tell(command: number, value: Uint8Array): void {
    this.send(subnegotiation(Uint8Array.of(COM_PORT, command, ...value)));
  }

  /** The value that the server now uses; null when it does not say within the limit. */
  async request(
    command: number,
    value: Uint8Array,
    limit: number,
    signal?: AbortSignal,
  ): Promise<Buffer | null> {
    this.values.delete(command);
    this.tell(command, value);
    await this.until(() => this.values.has(command), limit, signal);
    return this.values.get(command) ?? null;
  }

  /** Returns when the condition holds or the time is up; throws when the link is gone. */
  async until(holds: () => boolean, limit: number, signal?: AbortSignal): Promise<void> {
    let check = (): void => undefined;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      check = () => void ((holds() || this.inflow.ended || signal?.aborted) && resolve());
      timer = setTimeout(resolve, limit);
      this.waiters.add(check);
      signal?.addEventListener('abort', check);
      check();
    });
    clearTimeout(timer);
    this.waiters.delete(check);
    signal?.removeEventListener('abort', check);
    signal?.throwIfAborted();
    this.inflow.throwIfEnded();
  }

  close(): Promise<void> {
    this.inflow.close();
    this.wake();
    return this.link.close();
  }

  private wake(): void {
    for (const check of this.waiters) check();
  }

  private send(bytes: Buffer): void {
    if (this.outgoing.push(bytes) > 1) return;
    // In one piece: a second write to a server that has hung up would cost us its last words.
    queueMicrotask(() => {
      this.link.write(Buffer.concat(this.outgoing.splice(0))).catch((error: unknown) => {
        this.inflow.lose(toPalmError(error));
        this.wake();
      });
    });
  }

  /** Each offer is made once, so that two ends never go on acknowledging each other (RFC 854). */
  private offer(verb: number, option: number): void {
    if (!this.offered.has(`${verb} ${option}`)) this.send(negotiation(verb, option));
    this.offered.add(`${verb} ${option}`);
  }

  private answer(verb: number, option: number): void {
    const ours = verb === DO || verb === DONT ? WILL : DO;
    const isAsked = verb === DO || verb === WILL;
    if (option === COM_PORT && ours === WILL) this.accepted = isAsked;
    if (!isAsked) this.refused.add(`${ours} ${option}`);
    else if (AGREED[ours].includes(option)) this.offer(ours, option);
    else this.send(negotiation(ours === WILL ? WONT : DONT, option));
  }

  private receive(bytes: Buffer): void {
    if (!this.refused.has(`${DO} ${BINARY}`)) return this.inflow.push(bytes);
    const kept = bytes.filter(
      (byte, index) => byte !== 0 || !(index ? bytes[index - 1] === 0x0d : this.afterCr),
    );
    this.afterCr = bytes.at(-1) === 0x0d;
    if (kept.length > 0) this.inflow.push(Buffer.from(kept));
  }

  private note(bytes: Buffer): void {
    const [option, code = 0, first = 0] = bytes;
    if (option !== COM_PORT) return;
    const command = code - FROM_SERVER;
    this.values.set(command, bytes.subarray(2));
    if (command === COMMAND.lineState) this.onLineState(first);
    if (command === COMMAND.suspend || command === COMMAND.resume)
      this.suspended = command === COMMAND.suspend;
  }
}
