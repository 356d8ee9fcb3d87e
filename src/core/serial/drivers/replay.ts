// Plays the far end of a trace: each recorded reply comes once what went before it has been sent again.
import fs from 'node:fs';
import { describeSystemError, PalmError } from '../../error.ts';
import { decodeText } from '../../text/decode.ts';
import { hideSecrets } from '../../text/secrets.ts';
import { REPLAY_PREFIX } from '../drivers.ts';
import { Inflow, linkLost, type Endpoint, type Port } from '../port.ts';
import { compareSent } from '../trace/expectation.ts';
import {
  parseSettings,
  parseTrace,
  quoteBytes,
  SECRET,
  type NumberedEvent,
  type TraceSettings,
} from '../trace/format.ts';

const LARGEST_TRACE = 50 * 1024 * 1024;
/** Pauses are cut to this: long enough to count as silence, too short to provoke a retry. */
const LONGEST_PAUSE = 200;
const SHOWN = 60;

/** How many of each trace's links this run has played. */
const played = new Map<string, number>();

export async function locate(name: string): Promise<Endpoint> {
  const file = name.slice(REPLAY_PREFIX.length);
  const { events } = await readTrace(file);
  const links = [...new Set(events.map(({ link }) => link))];
  return {
    // Any number of runs can play one file at once.
    lockKey: `replay:${process.pid}:${file}`,
    open() {
      const index = played.get(file) ?? 0;
      played.set(file, index + 1);
      if (index >= links.length) {
        return Promise.reject(linkLost(name, `the trace holds no ${index > 0 ? 'further ' : ''}connection`));
      }
      return Promise.resolve(
        new Player(
          name,
          events.filter(({ link }) => link === links[index]),
        ).port,
      );
    },
  };
}

/** What the recorded run had, and a replay needs as well. */
export async function circumstancesOf(name: string): Promise<{ hadPin: boolean; settings: TraceSettings }> {
  const { events, settings } = await readTrace(name.slice(REPLAY_PREFIX.length));
  return {
    hadPin: events.some(({ kind, text }) => kind === '>' && text.includes(`+CPIN=${SECRET}`)),
    settings,
  };
}

async function readTrace(file: string): Promise<{ events: NumberedEvent[]; settings: TraceSettings }> {
  if (file === '') throw new PalmError('usage', 'replay: needs the name of a trace, as in replay:bug.trace');
  try {
    if (fs.statSync(file).size > LARGEST_TRACE)
      throw new PalmError('too-large', 'it is over the limit of 50 MB');
    const bytes = fs.readFileSync(file);
    // Only comments can be other than ASCII, so a code page does not matter.
    const content = await decodeText(bytes).catch(() => bytes.toString('latin1'));
    return { events: parseTrace(content), settings: parseSettings(content) };
  } catch (error) {
    if (error instanceof PalmError) throw error.within(file);
    throw new PalmError('read-failed', `cannot read ${file}: ${describeSystemError(error)}`);
  }
}

class Player {
  readonly port: Port;
  private readonly inflow: Inflow;
  private position = 0;
  /** Written, and not yet matched. */
  private sent = '';
  private secret = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(
    name: string,
    private readonly events: readonly NumberedEvent[],
  ) {
    this.inflow = new Inflow(name);
    this.port = {
      name,
      listen: (listener) => this.inflow.listen(listener),
      write: (bytes) => {
        this.sent += Buffer.from(bytes).toString('latin1');
        this.advance();
        return this.inflow.ended ? Promise.reject(this.inflow.ended) : Promise.resolve();
      },
      close: () => {
        clearTimeout(this.timer);
        this.inflow.close();
        return Promise.resolve();
      },
    };
    this.advance();
  }

  private advance(): void {
    while (!this.timer && !this.inflow.ended) {
      const event = this.events[this.position];
      if (!event) return this.sent === '' ? undefined : this.depart('the trace has ended');
      if (event.kind === '>' && !this.match(event)) return;
      if (event.kind === '<' || event.kind === 'lost') {
        const pause = event.time - (this.events[this.position - 1]?.time ?? event.time);
        this.timer = setTimeout(() => this.play(event), Math.max(0, Math.min(pause, LONGEST_PAUSE)));
      }
      this.position++;
    }
  }

  private match({ text, lineNumber }: NumberedEvent): boolean {
    const comparison = compareSent(text, this.sent);
    if (comparison.outcome === 'different') this.depart(`line ${lineNumber} of the trace has ${shown(text)}`);
    if (comparison.outcome !== 'same') return false;
    this.sent = this.sent.slice(comparison.length);
    this.secret = comparison.secret ?? this.secret;
    return true;
  }

  private play({ kind, text }: NumberedEvent): void {
    this.timer = undefined;
    if (kind === 'lost') return this.inflow.lose(linkLost(this.port.name, 'the trace records a loss here'));
    // An echo gets this run's own secret back, so that it is known for an echo.
    const restored = text.replace(new RegExp(`(?<=AT[^\r\n]*)${SECRET}`, 'gi'), () => this.secret);
    this.inflow.push(Buffer.from(restored.replaceAll(SECRET, ''), 'latin1'));
    this.advance();
  }

  private depart(recorded: string): void {
    const message = `the run departs from ${this.port.name}: it sent ${shown(hideSecrets(this.sent))}, but ${recorded}`;
    const hint = 'Give the command, its options and its profile as they were when the trace was made.';
    this.inflow.lose(new PalmError('link-lost', message, { hint }));
  }
}

function shown(text: string): string {
  return quoteBytes(text.slice(0, SHOWN).replaceAll('<hidden>', SECRET)) + (text.length > SHOWN ? '...' : '');
}
