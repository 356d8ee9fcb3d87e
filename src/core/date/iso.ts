// ISO 8601 with an offset, the form of every time in palm's JSON.
import { Moment } from './moment.ts';
import { render } from './write/sink.ts';
import { writeIso } from './write/standard.ts';

/** `1994-11-06T09:49:37+01:00`, from Unix seconds and an offset in seconds east. */
export function formatIso(unix: number, offset: number): string {
  return render(writeIso, Moment.atOffset(Math.floor(unix), offset));
}

/** A Date, or milliseconds as `Date.now()` gives them, at this machine's offset. */
export function localIso(time: Date | number = Date.now()): string {
  const date = new Date(time);
  return formatIso(date.getTime() / 1000, Math.round(-date.getTimezoneOffset()) * 60);
}
