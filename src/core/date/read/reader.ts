// The one parser of dates, for a single text and for bulk alike: grammar, then rules, then zone.
import { PalmError } from '../../error.ts';
import { listWords } from '../../text/words.ts';
import { DAY, dayOf, HOUR, MINUTE, toDays, weekdayOf } from '../calendar.ts';
import {
  FORMATS,
  isNumberFormat,
  isPalmFormat,
  isTimeFormat,
  missingField,
  type Format,
} from '../formats.ts';
import type { InputJson } from '../date-json.ts';
import { ENGLISH, type Names } from '../names.ts';
import { AMBIGUOUS_ABBREVIATIONS, militaryOffset } from '../zone/abbreviations.ts';
import { fixedZone, UTC, wallToUnix, type Zone } from '../zone/zone.ts';
import { NOT_A_DATE, readAnyText } from './any-text.ts';
import { readCount } from './count.ts';
import { faultError } from './fault.ts';
import { palmGrammar } from './palm-text.ts';
import { ABSENT, AT_SIGN, isDigit, isLetter, isLineEnd, Scan, type Grammar } from './scan.ts';

/** The Time Tool's parse flags. */
export interface ReadRules {
  /** The formats to try, in order. Without a list, any that tells itself apart. */
  readonly formats?: readonly Format[];
  readonly refuseHybrids?: boolean;
  readonly requireWeekday?: boolean;
  readonly requireZone?: boolean;
  readonly requireGmt?: boolean;
  readonly asctimeLocal?: boolean;
  readonly literalYear?: boolean;
}

export interface ReadOptions extends ReadRules {
  /** The zone of a date that names none. Asked for only when one turns up. */
  readonly zone: () => Zone;
  /** Looks up a zone that a date names. */
  readonly findZone?: (name: string) => Zone | null;
  readonly names?: Names;
  /** Dates stand among other words. */
  readonly embedded?: boolean;
}

const REMEMBERED_ZONES = 1000;

/** After a successful `read`, its fields describe the date until the next one. */
export class DateReader {
  unix = NaN;
  /** The offset that the date was read at. */
  offset = 0;
  readonly scan: Scan;
  private readonly grammars: readonly Grammar[];
  private readonly hasRules: boolean;
  private readonly namedZones = new Map<string, Zone | null>();
  private readonly offsetZones = new Map<number, Zone>();
  private defaultZone: Zone | undefined;
  /** The zone that gave the offset, when the text did not. */
  private source: Zone | null = null;
  private start = 0;
  private alternatives: readonly DateReader[] | undefined;

  constructor(private readonly options: ReadOptions) {
    this.scan = new Scan(options.embedded ?? false, options.literalYear ?? false);
    this.grammars = grammarsFor(options);
    this.hasRules = Boolean(
      options.refuseHybrids || options.requireWeekday || options.requireZone || options.requireGmt,
    );
  }

  /** The zone as the date wrote it. */
  get zoneText(): string | null {
    const { scan } = this;
    return scan.zoneEnd > 0 ? scan.text(scan.zoneStart, scan.zoneEnd) : null;
  }

  get input(): InputJson {
    return { format: this.scan.format, zone: this.zoneText };
  }

  /** The zone that the date was read in. */
  get zone(): Zone {
    if (this.source) return this.source;
    const { scan, offset } = this;
    if (scan.zoneEnd > 0 && isLetter(scan.bytes[scan.zoneEnd - 1] ?? 0)) {
      return fixedZone(offset, this.zoneText?.toUpperCase());
    }
    let zone = this.offsetZones.get(offset);
    if (!zone) this.offsetZones.set(offset, (zone = fixedZone(offset)));
    return zone;
  }

  /** Reads the date at `at`, which must fill its line unless it is embedded. `scan.at` is then its end. */
  read(bytes: Buffer, at: number): boolean {
    const { scan, grammars } = this;
    scan.bytes = bytes;
    this.start = at;
    let closest = 0;
    let reached = -1;
    for (let index = 0; index < grammars.length; index++) {
      if (this.attempt(grammars[index])) return true;
      if (scan.at > reached) [closest, reached] = [index, scan.at];
    }
    // The format that got furthest explains the failure best.
    return closest < grammars.length - 1 && !scan.embedded && this.attempt(grammars[closest]);
  }

  /** Reads one date, which may be folded over lines as in a mail header. */
  readText(text: string): this {
    if (this.read(Buffer.from(`${text.replace(/[\r\n]+/g, ' ').trim()}\n`), 0)) return this;
    throw this.error(true);
  }

  /** Why the last `read` failed. With `pointer`, the hint shows the text and marks the field. */
  error(pointer = false): PalmError {
    const error = faultError(this.scan, this.start, pointer);
    if (this.options.formats || this.scan.fault !== NOT_A_DATE) return error;
    this.alternatives ??= FORMATS.filter((format) => !missingField(format)).map(
      (format) => new DateReader({ formats: [format], zone: () => UTC, names: this.options.names }),
    );
    const fitting = this.alternatives.filter((reader) => reader.read(this.scan.bytes, this.start));
    if (fitting.length === 0) return error;
    const flags = fitting.map((reader) => `--from ${reader.scan.format}`);
    const text = this.scan.text(this.start, fitting[0]?.scan.at ?? 0).trim();
    return new PalmError(
      'ambiguous',
      `"${text}" ${flags.length > 1 ? 'is ambiguous' : 'does not show its format'}: read it with ${listWords(flags, 'or')}`,
    );
  }

  private attempt(grammar: Grammar | undefined): boolean {
    const { scan } = this;
    scan.reset(this.start);
    if (!scan.embedded) scan.skipBlanks();
    return (
      grammar !== undefined &&
      grammar(scan) &&
      this.endsCleanly() &&
      this.locate() &&
      (!this.hasRules || this.obeysRules())
    );
  }

  private endsCleanly(): boolean {
    const { scan } = this;
    const next = scan.peek();
    if (scan.embedded) return !isDigit(next) && !isLetter(next);
    return isLineEnd(next) || isLineEnd(scan.skipBlanks()) || scan.failAt(scan.at, '$ is left over');
  }

  /** Turns the fields into an instant. */
  private locate(): boolean {
    const { scan } = this;
    const clock = scan.hour * HOUR + scan.minute * MINUTE + scan.second;
    const named = scan.format === 'asctime' && scan.zoneEnd > 0;
    if (scan.offset === ABSENT || scan.kind === 'time' || named) return this.locateByZone(clock);
    this.source = null;
    this.offset = scan.offset;
    this.unix = toDays(scan.year, scan.month, scan.day) * DAY + clock - scan.offset;
    return true;
  }

  private locateByZone(clock: number): boolean {
    const { scan } = this;
    let wall = toDays(scan.year, scan.month, scan.day) * DAY + clock;
    const zone = this.zoneOfText(wall);
    if (!zone) {
      const ambiguous = AMBIGUOUS_ABBREVIATIONS.includes(this.zoneText?.toUpperCase() ?? '');
      return scan.fail(
        ambiguous ? 'zone $ stands for several zones' : 'zone $ is not known',
        scan.zoneStart,
        scan.zoneEnd,
      );
    }
    if (scan.kind === 'time') {
      const now = Date.now() / 1000;
      wall = dayOf(now + zone.periodAt(now).offset) * DAY + clock;
    }
    this.source = zone;
    this.unix = wallToUnix(zone, wall);
    this.offset = (wall - this.unix) | 0;
    return true;
  }

  private zoneOfText(wall: number): Zone | null {
    const { scan, options, zoneText } = this;
    if (zoneText === null && scan.format === 'asctime' && !options.asctimeLocal) return UTC;
    if (zoneText === null) return (this.defaultZone ??= options.zone());
    const capitals = zoneText.toUpperCase();
    const military = militaryOffset(capitals);
    // RFC 822 gave the letters the wrong signs, so RFC 5322 4.3 has them all read as UTC.
    if (military !== undefined) return scan.format.startsWith('rfc') ? UTC : fixedZone(military, capitals);
    if (/^[A-Z]+$/.test(capitals)) {
      // What `date` prints in Shanghai, CST, is not the CST of RFC 822.
      const local = (this.defaultZone ??= options.zone());
      const own = [-DAY, DAY]
        .map((step) => local.periodAt(wall + step))
        .find(({ abbreviation }) => abbreviation.toUpperCase() === capitals);
      if (own) return fixedZone(own.offset, own.abbreviation, own.isDst);
    }
    if (scan.offset !== ABSENT) return fixedZone(scan.offset, /\d/.test(capitals) ? undefined : capitals);
    if (!this.namedZones.has(zoneText)) {
      if (this.namedZones.size > REMEMBERED_ZONES) this.namedZones.clear();
      // A short unknown word is a slip; the runtime would take many for old aliases of its own.
      this.namedZones.set(zoneText, (zoneText.length > 4 && options.findZone?.(zoneText)) || null);
    }
    return this.namedZones.get(zoneText) ?? null;
  }

  private obeysRules(): boolean {
    const { scan, options } = this;
    if (scan.kind === 'instant') return true;
    if (options.refuseHybrids && scan.hybrid)
      return scan.fail('a hybrid of formats, which the flags do not allow', scan.at);
    if (options.requireWeekday) {
      if (scan.weekday === ABSENT) return scan.fail('the weekday is required', this.start, this.start);
      const actual = weekdayOf(toDays(scan.year, scan.month, scan.day));
      if (scan.weekday !== actual) {
        scan.at = scan.weekdayStart;
        scan.word();
        return scan.fail(`weekday $ is wrong: that day is a ${ENGLISH.weekdays.long[actual]}`);
      }
    }
    // As in the Time Tool, asctime is exempt: it has no place for a zone.
    if (options.requireZone && scan.zoneEnd === 0 && scan.format !== 'asctime')
      return scan.fail('the zone is required', scan.at);
    if (!options.requireGmt || this.offset === 0) return true;
    if (scan.zoneEnd === 0) return scan.fail('GMT is required, and the date is in local time', scan.at);
    return scan.fail('zone $ is not GMT, which is required', scan.zoneStart, scan.zoneEnd);
  }
}

function grammarsFor({ formats, names = ENGLISH }: ReadOptions): Grammar[] {
  if (!formats) return [(scan) => readAnyText(scan, false)];
  const times = formats.filter(isPalmFormat).filter(isTimeFormat);
  const bareIso = formats.includes('iso');
  const wanted = listWords(formats, 'or');
  const text: Grammar = (scan) => {
    const start = scan.at;
    if (!readAnyText(scan, bareIso))
      return scan.fault === NOT_A_DATE && scan.fail(`not in the format ${wanted}`, start, start);
    return formats.includes(scan.format) || scan.fail(`this is ${scan.format}, not ${wanted}`, start, start);
  };
  const grammars = formats.map((format): Grammar => {
    const missing = missingField(format);
    if (missing) throw new PalmError('usage', `${format} cannot be read, since it holds no ${missing}`);
    if (isPalmFormat(format)) return palmGrammar(format, names, times);
    if (!isNumberFormat(format)) return text;
    return (scan) => {
      if (format === 'unix') scan.take(AT_SIGN);
      return readCount(scan, format);
    };
  });
  return [...new Set(grammars)];
}
