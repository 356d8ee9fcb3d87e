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
  /** A right code has come since, and given the attempt back. */
  readonly restored?: boolean;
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
const newSalt = (): string => randomBytes(16).toString('hex');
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
    const salt = current?.salt ?? newSalt();
    const matches = matcher(salt, sim, kind, code);
    const others = current?.codes.filter((noted) => !matches(noted)) ?? [];
    return {
      salt,
      codes: outcome ? [...others, { ...sim, kind, hash: hashOf(salt, code), outcome }] : others,
    };
  });
}

/** The attempts that the noted codes may have cost, for a modem that does not count. */
export function countSpentAttempts(sim: SimIdentity, kind: string): number {
  const codes = readDocument(file(), FORMAT)?.codes ?? [];
  return codes.filter((noted) => noted.kind === kind && isSameSim(noted, sim) && !noted.restored).length;
}

/** For a code that is known to be right. Those refused before stay so, but count no longer. */
export async function acceptCode(sim: SimIdentity, kind: string, code: string): Promise<void> {
  await updateDocument(file(), FORMAT, (current) => {
    const { salt, codes } = current ?? { salt: newSalt(), codes: [] };
    const matches = matcher(salt, sim, kind, code);
    const restore = (noted: NotedCode): NotedCode =>
      noted.kind === kind && isSameSim(noted, sim) ? { ...noted, restored: true } : noted;
    return { salt, codes: codes.filter((noted) => !matches(noted)).map(restore) };
  });
}

export function forgetCode(sim: SimIdentity, kind: string, code: string): Promise<void> {
  return noteCode(sim, kind, code, null);
}
