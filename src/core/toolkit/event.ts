// A modem's unsolicited line as news from the toolkit.
import { hasCode } from '../error.ts';
import { bareCommand, type ProactiveCommand } from './command.ts';
import { decodeCommand, salvageCommand } from './decode.ts';
import { DIALECTS, waitsForHost, type Dialect } from './dialects.ts';
import { HEX_FAMILIES } from './families.ts';
import { nameOf, type CommandName } from './names.ts';

export interface ToolkitEvent {
  /** A request waits for the host's answer; a notice tells what the modem has done by itself. */
  readonly kind: 'request' | 'notice' | 'end';
  readonly family: string;
  /** Null at the end of a session. From a family that parses commands itself, it holds only the type. */
  readonly proactive: ProactiveCommand | null;
}

export const FAMILY_NAMES = [...HEX_FAMILIES, ...DIALECTS].map(({ name }) => name);

/** Cinterion and Telit add this to the code of a command that they have called off. */
const CALLED_OFF = 100;

function decodeLoosely(hex: string): ProactiveCommand {
  try {
    return decodeCommand(hex);
  } catch (error) {
    if (hasCode(error, 'bad-pdu')) return salvageCommand(hex);
    throw error;
  }
}

function dialectEvent(dialect: Dialect, code: number): ToolkitEvent | null {
  const codes = dialect.codes as Record<CommandName, number>;
  const [family, command] = [dialect.name, nameOf(codes, code)];
  const calledOff = command === null && code > CALLED_OFF && nameOf(codes, code - CALLED_OFF) !== null;
  if (dialect.ends.includes(code) || calledOff) return { kind: 'end', family, proactive: null };
  if (command === null) return null;
  return {
    kind: waitsForHost(dialect, command) ? 'request' : 'notice',
    family,
    proactive: bareCommand(command),
  };
}

/** Null for a line that is not the toolkit's. Two families share `+STIN`, so name the family where it is known. */
export function toolkitEvent(line: string, family?: string): ToolkitEvent | null {
  const [, prefix, value = ''] = /^([+^*#%][A-Z]+)\s*(?::\s*"?([\dA-Fa-f]*)|$)/.exec(line) ?? [];
  if (prefix === undefined) return null;
  for (const { name, request, notice, end } of HEX_FAMILIES) {
    if (prefix !== request && prefix !== notice && prefix !== end) continue;
    // An empty command is how the families with no code for it end a session.
    if (prefix === end || value === '') return { kind: 'end', family: name, proactive: null };
    return { kind: prefix === request ? 'request' : 'notice', family: name, proactive: decodeLoosely(value) };
  }
  if (!/^\d+$/.test(value)) return null;
  const dialects = DIALECTS.filter(
    ({ name, indication }) => indication === prefix && name === (family ?? name),
  );
  return dialects.map((dialect) => dialectEvent(dialect, Number(value))).find(Boolean) ?? null;
}
