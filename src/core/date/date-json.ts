import type { Moment } from './moment.ts';
import { packDate, toPalmDays, toPalmSeconds } from './palm-epoch.ts';
import { render, type Writer } from './write/sink.ts';
import { writeIso } from './write/standard.ts';

export interface InputJson {
  readonly format: string | null;
  /** The zone as the input wrote it. */
  readonly zone: string | null;
}

export interface DateJson extends Pick<
  Moment,
  'unix' | 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'weekday' | 'offset'
> {
  readonly iso: string;
  readonly palm: number | null;
  readonly palmLocal: number | null;
  readonly days: number | null;
  readonly packed: number | null;
  readonly input: InputJson;
  /** The date in the format that was asked for, if one was. */
  readonly text: string | null;
}

export const NO_INPUT: InputJson = { format: null, zone: null };

export function dateJson(moment: Moment, input: InputJson, write: Writer | null): DateJson {
  const { unix, year, month, day, hour, minute, second, weekday, offset } = moment;
  return {
    iso: render(writeIso, moment),
    unix,
    palm: toPalmSeconds(unix),
    palmLocal: toPalmSeconds(moment.wall),
    days: toPalmDays(moment.days),
    packed: packDate(moment),
    year,
    month,
    day,
    hour,
    minute,
    second,
    weekday,
    offset,
    input,
    text: write && render(write, moment),
  };
}
