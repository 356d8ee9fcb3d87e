import { PalmError } from '../error.ts';
import { DAY, dayOf, FIRST_SECOND, fromDays, HOUR, LAST_SECOND, MINUTE, weekdayOf } from './calendar.ts';
import { fixedPeriod, UTC, type Period, type Zone } from './zone/zone.ts';

/** An instant and what a zone's clocks show at it. Bulk conversion sets one Moment again and again. */
export class Moment {
  unix = NaN;
  /** The fraction of the second, and the number of digits that it was written with. */
  nanoseconds = 0;
  fractionDigits = 0;
  period: Period = UTC.periodAt(0);
  /** The calendar date, in days since 1970. */
  days = 0;
  year = 0;
  month = 0;
  day = 0;
  hour = 0;
  minute = 0;
  second = 0;

  static inZone(unix: number, zone: Zone): Moment {
    return new Moment().set(unix, zone.periodAt(unix));
  }

  static atOffset(unix: number, offset: number): Moment {
    return new Moment().set(unix, fixedPeriod(offset));
  }

  /** Seconds east of UTC. */
  get offset(): number {
    return this.period.offset;
  }

  /** The wall clock, in seconds since it showed 1970-01-01 00:00. */
  get wall(): number {
    return this.unix + this.period.offset;
  }

  get weekday(): number {
    return weekdayOf(this.days);
  }

  /** Leaves the calendar and the clock as they were, for output that has no use for them. */
  setInstant(unix: number, period: Period): this {
    const wall = unix + period.offset;
    if (!(wall >= FIRST_SECOND && wall <= LAST_SECOND)) throw outsideYears();
    this.unix = unix;
    this.period = period;
    return this;
  }

  set(unix: number, period: Period): this {
    const { wall } = this.setInstant(unix, period);
    const days = dayOf(wall);
    const seconds = (wall - days * DAY) | 0;
    this.days = days;
    fromDays(days, this);
    this.hour = (seconds / HOUR) | 0;
    this.minute = ((seconds / MINUTE) | 0) % 60;
    this.second = seconds % MINUTE;
    return this;
  }
}

export function outsideYears(): PalmError {
  return new PalmError('out-of-range', 'the date is outside the years 1 to 9999');
}
