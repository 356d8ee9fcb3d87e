// Raw commands, as Palm's TelOemCall sends them.
import { commandLabel, refusal } from '../at/errors.ts';
import { commandName } from '../at/lines.ts';
import { PalmError } from '../error.ts';
import { hideSecrets } from '../text/secrets.ts';
import { CHARSETS } from './charset.ts';
import type { Phone } from './phone.ts';
import { needSim, readSimState } from './sim.ts';

export interface RawCommand {
  readonly command: string;
  /** What is sent at the `> ` prompt. */
  readonly body?: string;
}

export interface RawResult {
  /** With its secrets hidden. */
  readonly command: string;
  readonly lines: readonly string[];
  readonly final: string;
  readonly ok: boolean;
}

const TAKES_BODY = /^AT\s*\+(CMGS|CMGC|CMGW)\s*=\s*[^?\s]/i;
const SPENDS = /^AT\s*\+(CMGS|CMGC|CMSS)\s*=\s*[^?\s]/i;

/** The seconds that slow commands get; the others get the usual five. */
const SLOW_COMMANDS: Readonly<Record<string, number>> = {
  '+COPS': 315,
  '+CMGS': 180,
  '+CMSS': 180,
  '+CMGC': 180,
  '+CGACT': 150,
  '+CGATT': 140,
  '+CMGL': 120,
  '+CPBR': 40,
  '+CPBW': 40,
  '+CPBF': 40,
  '+CPIN': 30,
  '+CUSD': 30,
  '+CFUN': 30,
  '+CLCK': 30,
  '+CCFC': 30,
  '+CRSM': 20,
  '+CMGR': 15,
  '+CMGD': 15,
  '+CMGW': 15,
};
const CALL_SECONDS = 90;

/** Checks what a user typed. A missing AT is added, and a command that prompts takes the next text as its body. */
export function parseRawCommands(texts: readonly string[]): RawCommand[] {
  const commands: RawCommand[] = [];
  const rest = texts.map((text) => Buffer.from(text).toString('latin1'));
  for (let text = rest.shift(); text !== undefined; text = rest.shift()) {
    const command = text.replace(/^ *(AT)?/i, 'AT');
    const label = commandLabel(command);
    if (text.trim() === '') throw new PalmError('bad-input', 'a command is empty');
    if (/[\0-\x1f]/.test(command)) throw new PalmError('bad-input', `${label} holds a control character`);
    const body = TAKES_BODY.test(command) ? rest.shift() : undefined;
    if (TAKES_BODY.test(command) && (body === undefined || /[\x1a\x1b]/.test(body))) {
      throw new PalmError('bad-input', `${label} must be followed by its PDU or text, without Ctrl-Z`);
    }
    commands.push({ command, body });
  }
  return commands;
}

/** A refusal is a result like any other, and nothing is ever sent twice. */
export async function sendRaw(phone: Phone, { command, body }: RawCommand): Promise<RawResult> {
  const isQuery = /[^=]\?$/.test(command);
  const seconds = /^AT[DAO]/i.test(command) ? CALL_SECONDS : SLOW_COMMANDS[commandName(command) ?? ''];
  let committed = SPENDS.test(command) && body === undefined;
  try {
    const { lines, final, ok } = await phone.channel.send(command, {
      anyPrefix: true,
      // Each command of a chain has its reply, even one that reads like an unsolicited code.
      prefixes: command.split(';').flatMap((part) => commandName(part.replace(/^(AT)?/i, 'AT')) ?? []),
      timeout: seconds && !isQuery ? seconds * 1000 : undefined,
      mayEndOn: /^AT\+CPIN\?$/i.test(command) ? /^\+CPIN:/ : undefined,
      body,
      beforeBody: () => void (committed = SPENDS.test(command)),
      signal: phone.signal,
    });
    return { command: hideSecrets(readable(command)), lines: lines.map(readable), final, ok };
  } catch (error) {
    if (!committed || !(error instanceof PalmError)) throw error;
    throw new PalmError('outcome-unknown', `the message may have gone out: ${error.message}`);
  }
}

/** Unlocks the SIM if it asks and a PIN is at hand. Any other state is for the commands to find out. */
export async function unlockIfAsked(phone: Phone): Promise<void> {
  if (phone.secrets.stored('PIN') !== null && (await readSimState(phone)) === 'pin-required')
    await needSim(phone);
}

export function failureOf({ command, final }: RawResult): PalmError {
  const error = refusal(command, final);
  // Whether a raw command was unknown or only wrong, a plain ERROR does not say.
  const plain = error.code === 'unsupported' && !final.startsWith('+');
  return plain
    ? new PalmError('refused', `the phone refused ${commandLabel(command)}`, { device: final })
    : error;
}

function readable(bytes: string): string {
  return CHARSETS['UTF-8'].decode(bytes.replaceAll('\\', '\\5C'));
}
