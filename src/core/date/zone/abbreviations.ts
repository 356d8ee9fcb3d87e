// Zone abbreviations, in hours east.
import { HOUR } from '../calendar.ts';

type Hours = Readonly<Record<string, number>>;

/** RFC 822 5.1, and UTC. */
// prettier-ignore
const RFC: Hours = {
  Z: 0, UT: 0, UTC: 0, GMT: 0, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7,
};

/** Those that mail and logs use with one meaning. */
// prettier-ignore
const COMMON: Hours = {
  WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, MSK: 3, MSD: 4,
  WAT: 1, CAT: 2, SAST: 2, EAT: 3, IDT: 3, PKT: 5, WIB: 7, WITA: 8, WIT: 9, HKT: 8, SGT: 8, JST: 9, KST: 9,
  AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, HST: -10, HDT: -9, AKST: -9,
  AKDT: -8, AST: -4, ADT: -3, NST: -3.5, NDT: -2.5, BRT: -3, BRST: -2,
};

/** Seconds east, by abbreviation in capitals. */
export const ABBREVIATIONS: ReadonlyMap<string, number> = new Map(
  Object.entries({ ...RFC, ...COMMON }).map(([name, hours]) => [name, hours * HOUR]),
);

/** India, Ireland or Israel; the Gulf or South Georgia; Samoa or Singapore; the local mean time of anywhere. */
export const AMBIGUOUS_ABBREVIATIONS: readonly string[] = ['IST', 'GST', 'SST', 'LMT'];

export function isRfcAbbreviation(name: string): boolean {
  return Object.hasOwn(RFC, name);
}

export function isDaylightAbbreviation(name: string): boolean {
  return /DT$|^([WCME]EST|BST|MESZ|MSD|BRST)$/.test(name);
}

/** The military letters: A to M run east, leaving out J, and N to Y west. */
export function militaryOffset(letter: string): number | undefined {
  const hours = letter.length === 1 ? 'YXWVUTSRQPONZABCDEFGHIKLM'.indexOf(letter) : -1;
  return hours < 0 ? undefined : (hours - 12) * HOUR;
}
