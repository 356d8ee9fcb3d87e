import type { Answer } from '../../toolkit/answer.ts';
import type { ProactiveCommand } from '../../toolkit/command.ts';

/** A SIM may work, or talk to its server, before it takes a response or an envelope. */
export const CARD_TIMEOUT = 30_000;

/** One family's way of carrying the toolkit over AT. */
export interface Driver {
  readonly family: string;
  /** Whether the modem dials and sends for the SIM once the host agrees. If not, the host has to. */
  readonly carriesOut: boolean;
  /** Whether the modem says when a session is over. */
  readonly announcesEnd: boolean;
  enable(): Promise<void>;
  /** The menu, where the modem keeps it. Otherwise null, after asking the SIM to set it up again. */
  requestMenu(): Promise<ProactiveCommand | null>;
  /** Fills in a command of which the modem announced only the type. */
  complete(command: ProactiveCommand): Promise<ProactiveCommand>;
  respond(command: ProactiveCommand, answer: Answer): Promise<void>;
  select(item: number, help: boolean): Promise<void>;
  /** Gives what the SIM answers, in hex. */
  envelope(hex: string): Promise<string | null>;
  /** Runs after a session has ended. */
  finish(): Promise<void>;
}
