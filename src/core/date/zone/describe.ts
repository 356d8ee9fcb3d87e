// Zones in words, as TimeZoneToAscii gives them: "USA (Mountain)", "Afghanistan", "GMT+9:00".
import { PalmError } from '../../error.ts';
import { intlZone } from './intl-zone.ts';
import { seasonsOf } from './seasons.ts';
import { formatOffset } from './zone.ts';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

export function describeOffset(offset: number): string {
  return `GMT${formatOffset(offset, ':').replace(/(?<=^.)0/, '')}`;
}

/** Null for a zone that belongs to no country. */
export function describeRegion(name: string, unix: number): string | null {
  const canonical = name.includes('/') || /^[A-Z][a-z]+$/.test(name) ? intlZone(name)?.name : undefined;
  const codes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
  const country = canonical && codes.find((code) => zonesOf(code).includes(canonical));
  return country ? describeIn(country, canonical, unix) : null;
}

/** TimeZoneToAsciiV50: the part of a country whose standard time has the offset; null when none has. */
export function describeOffsetIn(country: string, offset: number, unix: number): string | null {
  const descriptions = zonesOf(country)
    .filter((name) => standardOffset(name, unix) === offset)
    .map((name) => describeIn(country, name, unix));
  const votes = (text: string): number => descriptions.filter((each) => each === text).length;
  return descriptions.toSorted((a, b) => votes(b) - votes(a))[0] ?? null;
}

export function parseCountry(text: string): string {
  const code = text.toUpperCase().replace(/^USA$/, 'US').replace(/^UK$/, 'GB');
  if (/^[A-Z]{2}$/.test(code) && zonesOf(code).length > 0) return code;
  throw new PalmError('usage', `"${text}" is not a country code`, {
    hint: 'Give two letters, such as US, CA or DE.',
  });
}

function describeIn(country: string, name: string, unix: number): string {
  const countryName =
    country === 'US' ? 'USA' : (new Intl.DisplayNames('en', { type: 'region' }).of(country) ?? country);
  const offset = standardOffset(name, unix);
  if (zonesOf(country).every((other) => standardOffset(other, unix) === offset)) return countryName;
  const part = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longGeneric' })
    .formatToParts(unix * 1000)
    .find(({ type }) => type === 'timeZoneName')
    ?.value.replace(/^Australian |( Standard)? Time$/g, '');
  if (part === countryName) return countryName;
  return `${countryName} (${part && !part.startsWith('GMT') ? part : name.replace(/.*\//, '').replaceAll('_', ' ')})`;
}

const standardOffsets = new Map<string, number | undefined>();

function standardOffset(name: string, unix: number): number | undefined {
  const key = `${name} ${unix}`;
  if (!standardOffsets.has(key)) {
    const zone = intlZone(name);
    standardOffsets.set(key, zone ? seasonsOf(zone, unix).standard?.offset : undefined);
  }
  return standardOffsets.get(key);
}

function zonesOf(country: string): readonly string[] {
  // Node 20 has the getter, and later versions the method.
  const locale: Intl.Locale & { timeZones?: string[]; getTimeZones?: () => string[] | undefined } =
    new Intl.Locale(`und-${country}`);
  return (locale.getTimeZones ? locale.getTimeZones() : locale.timeZones) ?? [];
}
