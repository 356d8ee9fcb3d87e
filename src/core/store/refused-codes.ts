// The PINs and PUKs that a SIM refused, or that were sent with no answer. Only salted hashes are kept.
import { randomBytes, scryptSync } from 'node:crypto';
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { statePath } from './home.ts';

export interface SimIdentity {
  readonly iccid: string | null;
  readonly imei: string | null;
}

export type CodeOutcome = 'refused' | 'unanswered';

interface NotedCode extends SimIdentity {
  readonly kind: string;
  readonly hash: string;
  readonly outcome: CodeOutcome;
}

interface NotedCodes {
  readonly salt: string;
  readonly codes: readonly NotedCode[];
}

const FORMAT: DocumentFormat<NotedCodes> = {
  name: 'palm-refused-codes',
  version: 1,
  read({ salt, codes }) {
    if (typeof salt !== 'string') throw badKey('salt', 'a string');
    if (!Array.isArray(codes) || !codes.every(isNotedCode)) throw badKey('codes', 'a list of noted codes');
    return { salt, codes };
  },
};

const file = (): string => statePath('refused-codes.json');
const hashes = new Map<string, string>();

function isNotedCode(value: unknown): value is NotedCode {
  return (
    isJsonObject(value) &&
    typeof value.hash === 'string' &&
    (value.outcome === 'refused' || value.outcome === 'unanswered')
  );
}

function hashOf(salt: string, code: string): string {
  const hash = hashes.get(salt + code) ?? scryptSync(code, salt, 16).toString('hex');
  hashes.set(salt + code, hash);
  return hash;
}

/** In doubt, two SIMs are taken to be one. */
export function isSameSim(a: SimIdentity, b: SimIdentity): boolean {
  if (a.iccid && b.iccid) return a.iccid === b.iccid;
  return !a.imei || !b.imei || a.imei === b.imei;
}

function matcher(salt: string, sim: SimIdentity, kind: string, code: string): (noted: NotedCode) => boolean {
  return (noted) => noted.kind === kind && isSameSim(noted, sim) && noted.hash === hashOf(salt, code);
}

export function recallCode(sim: SimIdentity, kind: string, code: string): CodeOutcome | null {
  const noted = readDocument(file(), FORMAT);
  return noted?.codes.find(matcher(noted.salt, sim, kind, code))?.outcome ?? null;
}

export async function noteCode(
  sim: SimIdentity,
  kind: string,
  code: string,
  outcome: CodeOutcome | null,
): Promise<void> {
  await updateDocument(file(), FORMAT, (current) => {
    const salt = current?.salt ?? randomBytes(16).toString('hex');
    const matches = matcher(salt, sim, kind, code);
    const others = current?.codes.filter((noted) => !matches(noted)) ?? [];
    return {
      salt,
      codes: outcome ? [...others, { ...sim, kind, hash: hashOf(salt, code), outcome }] : others,
    };
  });
}

export function forgetCode(sim: SimIdentity, kind: string, code: string): Promise<void> {
  return noteCode(sim, kind, code, null);
}
