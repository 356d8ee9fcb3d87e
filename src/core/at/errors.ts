// A modem's final line as an error in plain words.
import type { ErrorCode } from '../error-table.ts';
import { PalmError } from '../error.ts';
import { hideSecrets } from '../text/secrets.ts';
import { CME_ERRORS, CMS_ERRORS, type DeviceError } from './error-codes.ts';

const LONGEST_LABEL = 60;

const CALL_FAILURES: Readonly<Record<string, readonly [ErrorCode, string]>> = {
  BUSY: ['line-busy', 'the line is busy'],
  'NO ANSWER': ['no-answer', 'nobody answered'],
  'NO CARRIER': ['no-carrier', 'the call did not connect'],
  'NO DIALTONE': ['no-network', 'there is no dial tone'],
  'NO DIAL TONE': ['no-network', 'there is no dial tone'],
};

/** A command as a message may show it. */
export function commandLabel(command: string): string {
  const shown = hideSecrets(command);
  return shown.length > LONGEST_LABEL ? `${shown.slice(0, LONGEST_LABEL)}...` : shown;
}

export interface CodedError {
  readonly family: 'CME' | 'CMS';
  /** Null when the modem used words that the standard does not have. */
  readonly number: number | null;
  readonly text: string;
}

/** Reads `+CME ERROR: 11`, or the same in words. */
export function parseCodedError(final: string): CodedError | null {
  const [, family, text = ''] = /\+(CM[ES]) ERROR\s*:?\s*(.*)$/.exec(final) ?? [];
  if (family !== 'CME' && family !== 'CMS') return null;
  if (/^-?\d+$/.test(text)) return { family, number: Number(text), text };
  const plain = (words: string): string => words.toLowerCase().replace(/\(u\)|[^a-z\d]/g, '');
  const known = Object.entries(tableOf(family)).find(([, [, words]]) => plain(words) === plain(text));
  return { family, number: known ? Number(known[0]) : null, text };
}

export function refusal(command: string, final: string): PalmError {
  const label = commandLabel(command);
  const coded = parseCodedError(final);
  const known = coded && coded.number !== null ? tableOf(coded.family)[coded.number] : undefined;
  if (known) {
    const [code, words, palm] = known;
    return new PalmError(code, `${label} failed: ${words}`, { device: final, palm });
  }
  const call = CALL_FAILURES[final];
  if (call) return new PalmError(call[0], call[1], { device: final });
  // With no values to get wrong, a plain error means that the command is unknown (27.007, 9.1).
  const unknown = final === 'COMMAND NOT SUPPORT' || (!coded && /^AT[^DAOH][^=]*(=\?)?$/i.test(command));
  if (unknown) return new PalmError('unsupported', `the phone does not support ${label}`, { device: final });
  return new PalmError('refused', `the phone refused ${label}`, { device: final });
}

/** For a command with no values to get wrong: an error that names no cause shows that the phone lacks it. */
export function meansUnknown(error: PalmError): boolean {
  return error.code === 'unsupported' || error.code === 'refused';
}

function tableOf(family: CodedError['family']): Readonly<Record<number, DeviceError>> {
  return family === 'CME' ? CME_ERRORS : CMS_ERRORS;
}
