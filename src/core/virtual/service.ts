// How a service set of the virtual phone is declared, and what its handlers are given.
import type { Arguments } from './arguments.ts';

/** A part of the phone's memory. Keys that a stored state lacks are filled from `initial`. */
export interface Section<S extends object> {
  readonly name: string;
  initial(): S;
}

export function defineSection<S extends object>(name: string, initial: () => S): Section<S> {
  return { name, initial };
}

/** Thrown by a handler to end its command with this line in place of OK. An empty one sends nothing. */
export class Final extends Error {
  constructor(readonly line: string) {
    super(line);
  }
}

/** A numbered error, which the line words as its +CMEE setting asks. */
export class NumberedError extends Error {
  constructor(
    readonly family: 'CME' | 'CMS',
    readonly number: number,
  ) {
    super(`${family} ${number}`);
  }
}

export const cme = (number: number): NumberedError => new NumberedError('CME', number);
export const cms = (number: number): NumberedError => new NumberedError('CMS', number);
export const syntaxError = (): Final => new Final('ERROR');

/** The information lines of a reply. Text is bytes, one to a character. */
export type Answer = string | readonly string[] | void;

/** One AT line of the phone. Handlers are synchronous, and each runs as one transaction on the state. */
export interface Modem {
  /** What outlives the run: the SIM, the phone's memory, the network. Change it in place. */
  state<S extends object>(section: Section<S>): S;
  /** This line's own settings, which a restart or ATZ resets and which are never stored. */
  session<S extends object>(section: Section<S>): S;
  /** Gives this line's settings their defaults. */
  resetSettings(): void;
  /** Null when the quirk is off; else its value, which may be empty. */
  quirk(name: string): string | null;
  /** Every line that takes commands: one, or the channels of the multiplexer. */
  readonly lines: readonly Modem[];
  /** Sends an unsolicited code, after the final line of a command that is running. */
  announce(...lines: string[]): void;
  /** Sends bytes as they are, ahead of the reply. */
  raw(bytes: string): void;
  /** Holds the reply back for this many milliseconds more. */
  slow(milliseconds: number): void;
  /** Has a service's event handler run later, in whichever process then runs the phone. */
  schedule(event: string, data?: unknown, delay?: number): void;
  /** Ends the command with `> `; `onBody` gives the reply to what comes before Ctrl-Z. */
  prompt(onBody: (body: string) => Answer): void;
  /** Leaves the command without its final line until `finish`. Any byte that arrives first calls `onAbort`. */
  hold(onAbort: () => Answer): void;
  /** Ends a command that was held; false when there is none. */
  finish(final: string): boolean;
  /** After the final line, hands every byte to `receive` until `release`. */
  takeOver(receive: (bytes: Buffer) => void): void;
  release(): void;
  /** Sends bytes at once, outside any command: for a line that was taken over. */
  transmit(bytes: Buffer): void;
  /** Runs work on the state from outside a handler: from a timer, or from `takeOver`. */
  transact(work: () => void): void;
  /** Opens a further AT line on this phone, whose output goes to `send`. */
  openLine(send: (bytes: Buffer) => void): ExtraLine;
  /** Restarts the phone after this command: every line forgets its settings, and the SIM locks. */
  restart(): void;
  /** Drops the link, as an unplugged cable does. */
  hangUp(): void;
}

export interface ExtraLine {
  receive(bytes: Buffer): void;
  close(): void;
}

/** The forms of one command (V.250, 5.4). A command with no `test` answers `=?` with OK. */
export interface CommandForms {
  /** Refused while the SIM is missing, locked or busy, with an error of this family. */
  readonly needsSim?: 'CME' | 'CMS';
  /** `AT+X`. A basic command such as `ATD123;` gets what follows its letter. */
  run?(modem: Modem, rest: string): Answer;
  /** `AT+X=1,"a"`. */
  set?(modem: Modem, args: Arguments): Answer;
  /** `AT+X?`. */
  read?(modem: Modem): Answer;
  /** `AT+X=?`. */
  readonly test?: string | ((modem: Modem) => Answer);
}

export interface Service {
  /** By name in upper case: `+CPBR`, `^CPIN`, `D`, `&F`. */
  readonly commands: Readonly<Record<string, CommandForms>>;
  /** What `schedule` and `palm virtual inject` can make happen. The data is what was scheduled, as JSON. */
  readonly events?: Readonly<Record<string, (modem: Modem, data: never) => void>>;
  /** The misbehaviours that the handlers look for, each with one line of help. */
  readonly quirks?: Readonly<Record<string, string>>;
  /** Called when a process starts to run the phone, which is not a restart: the state goes on. */
  onPowerOn?(modem: Modem): void;
  /** Called when the phone restarts. */
  onRestart?(modem: Modem): void;
}
