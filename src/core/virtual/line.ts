// One AT line of the virtual phone: it gathers commands from bytes, runs them and frames the replies.
import { parseCommandLine, runCommand } from './command-line.ts';
import type { VirtualPhone } from './device.ts';
import { applyFaults, CHATTER, FAULT_COUNTS, OLD_OUTPUT, strikes } from './faults.ts';
import { transferTime } from './pacing.ts';
import { Final, NumberedError, syntaxError } from './service.ts';
import type { Answer, ExtraLine, Modem, Section } from './service.ts';
import { LINE } from './services/basic.ts';
import { frameFinal, frameLines, wordError } from './wording.ts';

/** Longer input is dropped, as a full buffer would drop it. */
const INPUT_LIMIT = 65_536;

type Mode =
  | { readonly name: 'command' }
  | { readonly name: 'prompt'; readonly onBody: (body: string) => Answer }
  | { readonly name: 'held'; readonly onAbort: () => Answer }
  | { readonly name: 'data'; readonly receive: (bytes: Buffer) => void };

/** What the running command will send once its time has passed. */
interface Output {
  reply: string;
  afterwards: string;
  delay: number;
  hangUp: boolean;
  restart: boolean;
}

export class Line implements Modem {
  private mode: Mode = { name: 'command' };
  private input = '';
  /** How much of the input has been echoed. */
  private echoed = 0;
  private working = false;
  private output: Output | null = null;
  private readonly settings = new Map<string, object>();

  constructor(
    private readonly phone: VirtualPhone,
    private readonly send: (bytes: Buffer) => void,
  ) {}

  get takesCommands(): boolean {
    return this.mode.name !== 'data';
  }

  get lines(): readonly Modem[] {
    return this.phone.lines.filter((line) => line.takesCommands);
  }

  /** Within a transaction. */
  powerOn(): void {
    if (this.quirk('old-output') !== null) this.write(OLD_OUTPUT);
    if (this.quirk('at-prompt') !== null) this.mode = { name: 'prompt', onBody: () => undefined };
  }

  resetSettings(): void {
    for (const name of this.settings.keys()) if (name !== FAULT_COUNTS.name) this.settings.delete(name);
    this.session(LINE).echo = this.quirk('no-echo') === null;
    this.session(LINE).verbose = this.quirk('numeric') === null;
  }

  /** Forgets a command that was half typed or half done. */
  interrupt(): void {
    [this.mode, this.input, this.echoed] = [{ name: 'command' }, '', 0];
  }

  receive(bytes: Buffer): void {
    if (this.mode.name === 'data' && !this.working) return this.mode.receive(bytes);
    const kept = this.quirk('slow-input') === null ? bytes : bytes.filter((_, index) => index % 6 !== 5);
    this.input += Buffer.from(kept).toString('latin1');
    if (!this.working) this.phone.guard(this.work());
  }

  state<S extends object>(section: Section<S>): S {
    return this.phone.state.section(section);
  }

  session<S extends object>(section: Section<S>): S {
    if (!this.settings.has(section.name)) this.settings.set(section.name, section.initial());
    return this.settings.get(section.name) as S;
  }

  quirk(name: string): string | null {
    return this.phone.quirks.get(name) ?? null;
  }

  announce(...lines: string[]): void {
    if (this.output) this.output.afterwards += frameLines(this, lines);
    else if (this.takesCommands) this.phone.afterCommit(() => this.write(frameLines(this, lines)));
  }

  raw(bytes: string): void {
    if (this.output) this.output.reply += bytes;
    else this.phone.afterCommit(() => this.write(bytes));
  }

  slow(milliseconds: number): void {
    if (this.output) this.output.delay += milliseconds;
  }

  schedule(event: string, data?: unknown, delay?: number): void {
    this.phone.state.schedule(event, data, delay);
  }

  prompt(onBody: (body: string) => Answer): void {
    this.mode = { name: 'prompt', onBody };
  }

  hold(onAbort: () => Answer): void {
    this.mode = { name: 'held', onAbort };
  }

  finish(final: string): boolean {
    if (this.mode.name !== 'held') return false;
    this.mode = { name: 'command' };
    this.raw(frameFinal(this, final));
    return true;
  }

  takeOver(receive: (bytes: Buffer) => void): void {
    this.mode = { name: 'data', receive };
  }

  release(): void {
    this.mode = { name: 'command' };
  }

  transmit(bytes: Buffer): void {
    this.send(bytes);
  }

  transact(work: () => void): void {
    this.phone.guard(this.phone.transact(work));
  }

  openLine(send: (bytes: Buffer) => void): ExtraLine {
    return this.phone.openLine(send);
  }

  restart(): void {
    if (this.output) this.output.restart = true;
    else this.phone.restart();
  }

  hangUp(): void {
    if (this.output) this.output.hangUp = true;
    else this.phone.afterCommit(() => this.phone.hangUp());
  }

  private write(text: string): void {
    if (text !== '') this.send(Buffer.from(text, 'latin1'));
  }

  private async work(): Promise<void> {
    this.working = true;
    try {
      while (this.input !== '' && this.phone.isRunning) {
        const seen = this.input;
        // More may have come while the step was awaited.
        if (!(await this.step()) && this.input === seen) break;
      }
    } finally {
      this.working = false;
    }
  }

  /** Handles the next whole piece of input; false when there is none yet. */
  private async step(): Promise<boolean> {
    const { mode } = this;
    if (mode.name === 'data') {
      mode.receive(Buffer.from(this.take(this.input.length, false), 'latin1'));
    } else if (mode.name === 'held') {
      // V.250, 5.6.1: the character that aborts is dropped. A line feed only trails the command.
      if (this.take(1, false) !== '\n') await this.answer(0, () => (this.release(), mode.onAbort()));
    } else {
      const end = this.input.search(mode.name === 'prompt' ? /[\x1a\x1b]/ : /\r/);
      if (end < 0) this.echo(this.input.length);
      if (end < 0 && this.input.length > INPUT_LIMIT) this.take(this.input.length, false);
      if (end < 0) return false;
      const text = this.take(end + 1, true);
      if (mode.name === 'prompt') await this.answerBody(text, mode.onBody);
      else await this.answerCommand(text);
    }
    return true;
  }

  private echo(upTo: number): void {
    const text = this.input.slice(this.echoed, upTo);
    this.echoed = Math.max(this.echoed, upTo);
    if (this.quirk('silent') === '' || !(this.session(LINE).echo || this.quirk('echo-always') !== null))
      return;
    this.write(text);
  }

  private take(length: number, echo: boolean): string {
    if (echo) this.echo(length);
    const text = this.input.slice(0, length);
    if (echo && this.quirk('echo-twice') !== null) this.write(text);
    this.input = this.input.slice(length);
    this.echoed = Math.max(0, this.echoed - length);
    return text;
  }

  private answerBody(text: string, onBody: (body: string) => Answer): Promise<void> {
    return this.answer(text.length, () => {
      this.release();
      const answer = text.endsWith('\x1a') ? onBody(text.slice(0, -1).replace(/^\n/, '')) : undefined;
      if (strikes(this, 'hang-up-after', 'BODY')) this.hangUp();
      return answer;
    });
  }

  private async answerCommand(text: string): Promise<void> {
    // V.250, 5.2.1: whatever comes before the prefix is ignored.
    const body = /(?:AT|at)([^]*)\r$/.exec(text)?.[1];
    if (body === undefined) return;
    await this.answer(text.length, () => {
      applyFaults(this, body);
      if (strikes(this, 'hang-up-after', body)) this.hangUp();
      const commands = parseCommandLine(body);
      if (commands.length > 1 && this.quirk('no-chains') !== null) throw syntaxError();
      for (const command of commands) this.reply(runCommand(this, this.phone.command(command.name), command));
    });
  }

  private reply(answer: Answer): void {
    let lines = typeof answer === 'string' ? [answer] : (answer ?? []);
    if (this.quirk('chatter') !== null) {
      const { commands } = this.session(FAULT_COUNTS);
      lines = lines.flatMap((line, index) => [CHATTER[(commands + index) % CHATTER.length] ?? '', line]);
    }
    this.raw(frameLines(this, lines));
  }

  /** Runs a handler as one transaction, and sends its reply when the line would have. */
  private async answer(inputLength: number, handle: () => Answer): Promise<void> {
    const { baud, latency = 0 } = this.phone.options;
    const started = performance.now();
    const output: Output = { reply: '', afterwards: '', delay: 0, hangUp: false, restart: false };
    await this.phone.transact(() => {
      this.output = output;
      try {
        this.reply(handle());
        if (this.mode.name === 'prompt') output.reply += '\r\n> ';
        else if (this.mode.name !== 'held') output.reply += frameFinal(this, 'OK');
      } catch (error) {
        if (!(error instanceof Final || error instanceof NumberedError)) throw error;
        output.reply += frameFinal(this, wordError(this, error));
      }
    });
    await this.phone.pause(
      started + latency + transferTime(inputLength, baud) + output.delay - performance.now(),
    );
    this.output = null;
    if (output.hangUp) return this.phone.hangUp();
    this.write(output.reply + output.afterwards);
    if (output.restart) await this.phone.transact(() => this.phone.restart());
  }
}
