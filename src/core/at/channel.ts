// The command channel: one command at a time over a byte stream, and the unsolicited codes between them.
import { PalmError } from '../error.ts';
import { Inflow, type Port } from '../serial/port.ts';
import { Queue } from '../timing.ts';
import { commandLabel } from './errors.ts';
import { CTRL_Z, ESC, Exchange } from './exchange.ts';
import { LINE_LIMIT, LineFramer } from './framer.ts';
import { Handshake, StrayFilter } from './handshake.ts';
import { secondLineOf } from './lines.ts';
import type { Reply, Request, Unsolicited } from './request.ts';

/** With start-up and closing, a silent port fails within 10 s. */
const HANDSHAKE_LIMIT = 7000;
const MOST_UNKEPT = 10_000;

export interface ChannelOptions {
  /** The user's time-out, in place of each command's own. */
  readonly timeout?: number;
}

export class AtChannel {
  /** Aborted, with the error, when the link is lost. */
  readonly lost: AbortSignal;
  /** The reply that ended the last handshake, such as `+CMEE: 1`. */
  marker: string | null = null;
  /** False until a handshake succeeds, and again once one has met silence. */
  hasAnswered = false;
  private readonly loss = new AbortController();
  private readonly queue = new Queue();
  private readonly listeners = new Set<(code: Unsolicited) => void>();
  private readonly keepers = new Set<(code: Unsolicited) => void>();
  private readonly unkept: Unsolicited[] = [];
  private readonly framer: LineFramer;
  private active: Exchange | Handshake | null = null;
  private inStep = false;
  private stray: StrayFilter | null = null;
  private header: string | null = null;
  private stream: { readonly inflow: Inflow; afterCr: boolean } | null = null;

  constructor(
    readonly port: Port,
    private readonly options: ChannelOptions = {},
  ) {
    this.lost = this.loss.signal;
    const tooLong = `${port.name} sent a line longer than ${LINE_LIMIT / 1024} KB`;
    this.framer = new LineFramer({
      line: (line) => this.route(line),
      overflow: () => this.active?.fail(new PalmError('reply-too-long', tooLong)),
    });
    port.listen({
      data: (chunk) => this.receive(chunk),
      lost: (error) => {
        this.active?.fail(error);
        this.stream?.inflow.lose(error);
        this.loss.abort(error);
      },
    });
  }

  /** Has the next command begin with a handshake, as after a restart of the modem. */
  loseStep(): void {
    this.inStep = false;
  }

  /** Returns the function that stops listening. */
  onUnsolicited(listener: (code: Unsolicited) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Like `onUnsolicited`, for a listener that saves the PDUs of +CMT and +CDS, which exist nowhere else. */
  keepPdus(listener: (code: Unsolicited) => void): () => void {
    this.keepers.add(listener);
    return () => this.keepers.delete(listener);
  }

  /** Gives up the +CMT and +CDS that came while nothing was keeping them. */
  takeUnkept(): Unsolicited[] {
    return this.unkept.splice(0);
  }

  /** Makes sure that the modem answers and owes no reply. Commands do this themselves when it is needed. */
  synchronize(signal?: AbortSignal, limit?: number): Promise<void> {
    return this.queue.run(() => this.handshake(signal, limit));
  }

  /** Resolves with whatever final line the modem gives; rejects when it gives none. */
  async send(command: string, request: Request = {}): Promise<Reply> {
    if (/[\r\n\x1a\x1b\u0100-\uffff]/.test(command) || /[\x1a\x1b\u0100-\uffff]/.test(request.body ?? '')) {
      throw new PalmError('bad-input', `${commandLabel(command)} holds a character that would end it early`);
    }
    return this.queue.run(async () => {
      await this.handshake(request.signal);
      const wire = {
        write: (text: string) => this.write(text),
        finished: (final: string) => request.thenStream?.(final) && this.beginStream(),
      };
      const exchange = new Exchange(command, request, wire, this.options.timeout);
      try {
        return await this.run<Reply>(exchange, request.signal);
      } finally {
        this.inStep = exchange.complete;
        this.stray = null;
        if (exchange.bodyWithheld) this.write(ESC).catch(() => undefined);
      }
    });
  }

  /** The bytes that follow a `thenStream` command. Closing this port returns the link to commands. */
  openStream(): Port {
    const inflow = this.stream?.inflow;
    if (!inflow) throw new PalmError('internal', 'the link is in command mode');
    return {
      name: this.port.name,
      listen: (listener) => inflow.listen(listener),
      write: (bytes) => (inflow.ended ? Promise.reject(inflow.ended) : this.port.write(bytes)),
      close: () => {
        inflow.close();
        [this.stream, this.inStep] = [null, false];
        return Promise.resolve();
      },
    };
  }

  async close(): Promise<void> {
    this.framer.takeRest();
    await this.port.close();
  }

  private async handshake(signal?: AbortSignal, limit?: number): Promise<void> {
    if (this.stream) throw new PalmError('internal', 'the link is in data mode');
    if (this.inStep) return;
    const handshake = new Handshake({
      name: this.port.name,
      limit: limit ?? this.options.timeout ?? HANDSHAKE_LIMIT,
      signal,
      write: (text) => this.write(text),
    });
    this.stray = new StrayFilter();
    try {
      this.marker = await this.run<string | null>(handshake, signal);
      this.inStep = this.hasAnswered = true;
    } catch (error) {
      if (!signal?.aborted) this.hasAnswered = false;
      throw error;
    }
  }

  private async run<T>(
    job: (Exchange | Handshake) & { result: Promise<T> },
    signal?: AbortSignal,
  ): Promise<T> {
    this.lost.throwIfAborted();
    signal?.throwIfAborted();
    this.active = job;
    job.start();
    try {
      return await job.result;
    } finally {
      this.active = null;
    }
  }

  private write(text: string): Promise<void> {
    return this.port.write(Buffer.from(text, 'latin1'));
  }

  private beginStream(): void {
    this.stream = { inflow: new Inflow(this.port.name), afterCr: true };
    this.receive(Buffer.from(this.framer.takeRest(), 'latin1'));
  }

  private receive(chunk: Buffer): void {
    if (!this.stream) {
      this.framer.push(chunk);
      const { active } = this;
      if (active instanceof Exchange && active.wantsPrompt && this.framer.takePrompt()) active.prompted();
    } else if (chunk.length > 0) {
      // The line feed that ends the final line is not data.
      const data = this.stream.afterCr && chunk[0] === 0x0a ? chunk.subarray(1) : chunk;
      this.stream.afterCr = false;
      if (data.length > 0) this.stream.inflow.push(data);
    }
  }

  private route(line: string): void {
    const { header } = this;
    this.header = null;
    if (header !== null) {
      const isBody = secondLineOf(header) === 'text' || /^[\dA-F]+$/i.test(line);
      this.announce({ line: header, body: isBody ? line : null });
      if (isBody) return;
    }
    if (secondLineOf(line)) this.header = line;
    else if (this.absorbStray(line) || this.active?.offer(line)) return;
    else if (line !== 'OK' && line !== CTRL_Z) this.announce({ line, body: null });
  }

  private absorbStray(line: string): boolean {
    const { active } = this;
    const exchange = active instanceof Exchange ? active : null;
    if ((active instanceof Handshake && !active.isOver) || exchange?.isUnanswered === false) return false;
    return this.stray?.absorbs(line, exchange?.command ?? null) ?? false;
  }

  private announce(code: Unsolicited): void {
    const isUnkept = this.keepers.size === 0 && /^\+(CMT|CDS):/.test(code.line);
    if (isUnkept && this.unkept.length < MOST_UNKEPT) this.unkept.push(code);
    for (const listener of [...this.listeners, ...this.keepers]) listener(code);
  }
}
