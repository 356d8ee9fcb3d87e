// What the options and the preferences together say about reading, placing and writing dates.
import { preferred } from '../../cli/preference.ts';
import { refuseTogether } from '../../cli/values.ts';
import { Conversion } from '../../core/date/conversion.ts';
import { NO_INPUT, type InputJson } from '../../core/date/date-json.ts';
import type { Format } from '../../core/date/formats.ts';
import type { Moment } from '../../core/date/moment.ts';
import { ENGLISH, type Names } from '../../core/date/names.ts';
import { DateReader } from '../../core/date/read/reader.ts';
import { readRelative } from '../../core/date/read/relative.ts';
import { formatWriter } from '../../core/date/write/format-writer.ts';
import { literal, sequence, type Writer } from '../../core/date/write/sink.ts';
import { strftimeWriter } from '../../core/date/write/strftime.ts';
import { templateWriter } from '../../core/date/write/template.ts';
import { findZone } from '../../core/date/zone/parse-zone.ts';
import { UTC, type Zone } from '../../core/date/zone/zone.ts';
import { PalmError } from '../../core/error.ts';
import { readPrefs, type Prefs } from '../../core/store/prefs.ts';
import { ianaZone } from '../../core/system/zoneinfo.ts';
import { type ReadValues, type WriteValues } from './options.ts';
import { DATE_FORMAT_PREFERENCE, homeZone, TIME_FORMAT_PREFERENCE } from './preferences.ts';

export interface GivenDate {
  readonly moment: Moment;
  readonly zone: Zone;
  readonly input: InputJson;
}

type Options = ReadValues & WriteValues & { readonly inText?: boolean };

const WITH_WEEKDAY: readonly Format[] = ['rfc822', 'rfc850', 'asctime'];
const SAME_IN_ANY_ZONE: readonly Format[] = ['unix', 'unix-ms', 'palm'];

export async function loadSettings(options: Options): Promise<Settings> {
  if (options.locale === undefined) return new Settings(options, ENGLISH);
  const { localeNames } = await import('../../core/date/locale.ts');
  return new Settings(options, localeNames(options.locale));
}

/** The preferences and the machine's zone are read only when they matter. */
export class Settings {
  private readonly startedAt = Date.now();
  private storedPrefs: Prefs | undefined;
  private home: Zone | undefined;

  constructor(
    private readonly options: Options,
    readonly names: Names,
  ) {
    refuseTogether({ '--zone': options.zone, '--utc': options.utc, '--keep-zone': options.keepZone });
    refuseTogether({ '--from': options.from, '--flags': options.flags });
    refuseTogether({ '--to': options.to, '--template': options.template, '--strftime': options.strftime });
    refuseTogether({
      '--weekday': options.weekday,
      '--template': options.template,
      '--strftime': options.strftime,
    });
  }

  /** The output zone, unless an input's own is kept. */
  get zone(): Zone {
    const { zone, utc, keepZone, inZone } = this.options;
    return zone ?? (utc ? UTC : ((keepZone ? inZone : undefined) ?? (this.home ??= homeZone(this.prefs))));
  }

  /** The format that was asked for by an option. */
  get askedWriter(): Writer | null {
    const { to, template, strftime } = this.options;
    if (template !== undefined) return templateWriter(template, this.names);
    if (strftime !== undefined) return strftimeWriter(strftime, this.names);
    return to ? this.writerOf(to) : null;
  }

  /** That, or else the preferred formats, or else RFC 822. */
  get writer(): Writer {
    const asked = this.askedWriter;
    if (asked) return asked;
    const formats = [DATE_FORMAT_PREFERENCE, TIME_FORMAT_PREFERENCE].flatMap(
      (each) => preferred(this.prefs, each) ?? [],
    );
    return this.writerOf(formats.length > 0 ? formats : ['rfc822']);
  }

  /** With `json`, the zone matters whatever the format. */
  conversion(json = true): Conversion {
    const { keepZone, to, add = [], weekday } = this.options;
    const anyZone =
      !json && !weekday && add.length === 0 && to?.every((format) => SAME_IN_ANY_ZONE.includes(format));
    return new Conversion(this.reader(), anyZone ? 'none' : keepZone ? 'own' : this.zone, add);
  }

  /** One date from the command line; with no text, now. */
  date(text: string | undefined): GivenDate {
    const { from, flags, inZone, requireWeekday, requireZone, requireGmt } = this.options;
    const conversion = this.conversion();
    if (text?.trim() === '')
      throw new PalmError('bad-date', 'the date is empty', { hint: 'Leave it out to mean now.' });
    const now = Math.floor(this.startedAt / 1000);
    const strict = from ?? flags ?? (requireWeekday || requireZone || requireGmt);
    const relative =
      text === undefined ? now : strict ? null : readRelative(text, now, () => inZone ?? this.zone, null);
    if (relative !== null) {
      const moment = conversion.place(relative, this.zone);
      if (relative === now) moment.nanoseconds = (this.startedAt % 1000) * 1e6;
      return {
        moment,
        zone: this.zone,
        input: text === undefined ? NO_INPUT : { format: 'relative', zone: null },
      };
    }
    const reader = conversion.reader.readText(text ?? '');
    return {
      moment: conversion.convert(),
      zone: this.options.keepZone ? reader.zone : this.zone,
      input: reader.input,
    };
  }

  private get prefs(): Prefs {
    return (this.storedPrefs ??= readPrefs());
  }

  private reader(): DateReader {
    const { options } = this;
    const { flags = {} } = options;
    return new DateReader({
      formats: options.from ?? flags.formats,
      refuseHybrids: flags.refuseHybrids,
      literalYear: options.literalYear || flags.literalYear,
      asctimeLocal: options.asctimeLocal || flags.asctimeLocal,
      requireWeekday: options.requireWeekday || flags.requireWeekday,
      requireZone: options.requireZone || flags.requireZone,
      requireGmt: options.requireGmt || flags.requireGmt,
      embedded: options.inText,
      names: this.names,
      zone: () => options.inZone ?? this.zone,
      findZone: (name) => findZone(name, ianaZone),
    });
  }

  private writerOf(formats: readonly Format[]): Writer {
    const { utc, inText, weekday } = this.options;
    const writers = formats.map((format) =>
      formatWriter(format, { names: this.names, gmt: utc, keepFraction: inText }),
    );
    if (weekday && !formats.some((format) => WITH_WEEKDAY.includes(format)))
      writers.unshift(strftimeWriter('%a', this.names));
    return sequence(writers.flatMap((write) => [literal(' '), write]).slice(1));
  }
}
