// The virtual phone's memory: sections in one versioned file, which several processes may share.
import fs from 'node:fs';
import { describeSystemError, PalmError, systemCode } from '../error.ts';
import { writeFileAtomic } from '../store/atomic-file.ts';
import { withFileLock } from '../store/file-lock.ts';
import {
  badKey,
  checkEnvelope,
  isJsonObject,
  parseJson,
  type DocumentFormat,
  type JsonObject,
} from '../text/json-document.ts';
import { Queue } from '../timing.ts';
import { defineSection, type Section } from './service.ts';

export interface ScheduledEvent {
  /** Unix time in milliseconds. */
  readonly at: number;
  readonly event: string;
  readonly data: unknown;
}

export const SCHEDULE = defineSection('schedule', () => ({ events: [] as ScheduledEvent[] }));

const FORMAT: DocumentFormat<JsonObject> = {
  name: 'palm-virtual-phone',
  version: 1,
  read: (content) => content,
};

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'a list' : isJsonObject(value) ? 'an object' : `a ${typeof value}`;
}

export class PhoneState {
  private sections: JsonObject = {};
  /** The file as it was last read or written. */
  private text: string | null = null;
  /** Each section that the running transaction has looked at, as it was before. */
  private readonly touched = new Map<string, string>();
  private readonly checked = new Set<string>();
  private readonly queue = new Queue();

  /** With no file, the state lives only in memory. */
  constructor(readonly file: string | null) {}

  /** Only within `transact`. */
  section<S extends object>(section: Section<S>): S {
    const { name } = section;
    if (!this.checked.has(name)) this.sections[name] = this.complete(section);
    this.checked.add(name);
    if (this.file && !this.touched.has(name)) this.touched.set(name, JSON.stringify(this.sections[name]));
    return this.sections[name] as S;
  }

  /** Only within `transact`. */
  schedule(event: string, data: unknown = null, delay = 0): void {
    const { events } = this.section(SCHEDULE);
    const at = Date.now() + delay;
    events.splice(events.findLastIndex((other) => other.at <= at) + 1, 0, { at, event, data });
  }

  /** Runs work on the newest state, and stores what it changed. */
  transact<T>(work: () => T): Promise<T> {
    const { file } = this;
    if (file === null) return this.queue.run(work);
    return this.queue.run(() =>
      withFileLock(file, () => {
        this.load(file);
        try {
          const result = work();
          const changed = [...this.touched].some(
            ([name, was]) => JSON.stringify(this.sections[name]) !== was,
          );
          if (changed || this.text === null) this.save(file);
          return result;
        } catch (error) {
          this.forget();
          throw error;
        } finally {
          this.touched.clear();
        }
      }),
    );
  }

  /** Resolves when no transaction is left. */
  idle(): Promise<void> {
    return this.queue.run(() => undefined);
  }

  /** Returns to the starting state. A file that is not a virtual phone's is left alone. */
  async reset(): Promise<void> {
    const { file } = this;
    if (file === null) return this.forget();
    await withFileLock(file, () => {
      const text = read(file);
      if (text && !text.slice(0, 200).includes(`"${FORMAT.name}"`)) this.load(file);
      this.forget();
      this.save(file);
    });
  }

  private forget(): void {
    [this.sections, this.text] = [{}, null];
    this.checked.clear();
  }

  private complete<S extends object>(section: Section<S>): S {
    const initial = section.initial();
    const stored = this.sections[section.name] ?? {};
    const fail = (key: string, expected: string): PalmError =>
      badKey(key, expected).within(this.file ?? 'state');
    if (!isJsonObject(stored)) throw fail(section.name, 'an object');
    for (const [key, value] of Object.entries(initial)) {
      const comparable = value !== null && stored[key] !== undefined && stored[key] !== null;
      if (comparable && kindOf(stored[key]) !== kindOf(value))
        throw fail(`${section.name}.${key}`, kindOf(value));
    }
    return { ...initial, ...stored };
  }

  private load(file: string): void {
    const text = read(file);
    if (text !== null && text === this.text) return;
    this.forget();
    try {
      // An empty file, as mktemp makes, is a new phone.
      if (text) [this.sections, this.text] = [checkEnvelope(parseJson(text), FORMAT), text];
    } catch (error) {
      throw error instanceof PalmError ? error.within(file) : error;
    }
  }

  private save(file: string): void {
    const text = `${JSON.stringify({ format: FORMAT.name, version: FORMAT.version, ...this.sections }, null, 1)}\n`;
    writeFileAtomic(file, text, { makeFolder: true, durable: false });
    this.text = text;
  }
}

function read(file: string): string | null {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return null;
    throw new PalmError('read-failed', `cannot read ${file}: ${describeSystemError(error)}`);
  }
}
