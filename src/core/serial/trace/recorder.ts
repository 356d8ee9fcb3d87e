// Writes what passes through ports to a trace file, as it happens: a run that is killed leaves its trace.
import fs from 'node:fs';
import { describeSystemError, PalmError } from '../../error.ts';
import { escapeControls } from '../../text/escape.ts';
import { PROMPTS_FOR_SECRET } from '../../text/secrets.ts';
import { describeLine, type LineSettings, type Port } from '../port.ts';
import {
  formatEvent,
  formatSettings,
  SECRET,
  TRACE_HEADER,
  type TraceEvent,
  type TraceSettings,
} from './format.ts';
import { redactEcho, Redactor } from './redactor.ts';

const STDERR = 2;
const MOST_HELD = 4096;
const FINAL_LINE = /[\r\n](OK|[^\r\n]*ERROR[^\r\n]*)[\r\n]+$/;

type Control<A> = ((value: A) => Promise<void>) | undefined;
type Note = (kind: TraceEvent['kind'], text: string) => void;

export class TraceRecorder {
  private descriptor: number | null;
  private readonly start = performance.now();
  private links = 0;

  /** `file` may be "-" for stderr. */
  constructor(
    private readonly file: string,
    title: string,
    private readonly warn: (text: string) => void,
    settings: TraceSettings = {},
  ) {
    try {
      this.descriptor = file === '-' ? STDERR : fs.openSync(file, 'w', 0o600);
      fs.writeFileSync(
        this.descriptor,
        `${TRACE_HEADER}\n# ${escapeControls(title)}\n${formatSettings(settings)}`,
      );
    } catch (error) {
      throw new PalmError('write-failed', `cannot write ${file}: ${describeSystemError(error)}`);
    }
  }

  record(port: Port, line: LineSettings): Port {
    const link = ++this.links;
    const traffic = new Traffic((kind, text) =>
      this.write({ time: performance.now() - this.start, link, kind, text }),
    );
    const words = (text: string): string => Buffer.from(text).toString('latin1');
    const noting = <A>(control: Control<A>, describe: (value: A) => string): Control<A> =>
      control &&
      ((value: A): Promise<void> => {
        traffic.other('set', describe(value));
        return control(value);
      });
    traffic.other('open', words(`${port.name} ${describeLine(line)}, flow control ${line.flow}`));
    let closed = false;
    return {
      ...port,
      setBaud: noting(port.setBaud, (baud) => `baud ${baud}`),
      setBreak: noting(port.setBreak, (on) => `break ${on}`),
      setSignals: noting(port.setSignals, (signals) => Object.entries(signals).flat().join(' ')),
      listen: (listener) =>
        port.listen({
          data(chunk) {
            traffic.received(chunk.toString('latin1'));
            listener.data(chunk);
          },
          lost(error) {
            traffic.other('lost', words(error.message));
            listener.lost(error);
          },
        }),
      write(bytes) {
        traffic.sent(Buffer.from(bytes).toString('latin1'));
        return port.write(bytes);
      },
      close() {
        if (!closed) traffic.other('close', '');
        closed = true;
        return port.close();
      },
    };
  }

  /** A full disk must not break off the work that is being traced. */
  private write(event: TraceEvent): void {
    try {
      if (this.descriptor !== null) fs.writeFileSync(this.descriptor, formatEvent(event));
    } catch (error) {
      this.descriptor = null;
      this.warn(`the trace in ${this.file} stops here: ${describeSystemError(error)}`);
    }
  }
}

/** Both directions of one link, without their secrets. */
class Traffic {
  private readonly outward = new Redactor();
  private readonly inward = new Redactor();
  /** What has come back since a secret went out; null once its command has been answered. */
  private held: string | null = null;
  private secretIsNext = false;

  constructor(private readonly note: Note) {}

  sent(text: string): void {
    const shown = this.secretIsNext ? SECRET : this.outward.redact(text);
    this.secretIsNext = PROMPTS_FOR_SECRET.test(text);
    // The rest of a secret that is typed key by key.
    if (shown === '') return;
    this.release();
    if (shown.includes(SECRET)) this.held = '';
    this.note('>', shown);
  }

  received(text: string): void {
    const shown = this.inward.redact(text);
    if (this.held === null) return void (shown && this.note('<', shown));
    this.held += shown;
    const isAnswered = FINAL_LINE.test(this.held) && !this.outward.isHiding;
    if (isAnswered || this.held.length > MOST_HELD) this.release();
    if (isAnswered) this.held = null;
  }

  other(kind: TraceEvent['kind'], text: string): void {
    this.release();
    this.note(kind, text);
  }

  private release(): void {
    if (!this.held) return;
    this.note('<', redactEcho(this.held));
    this.held = '';
  }
}
