import { Moment } from './moment.ts';
import type { DateReader } from './read/reader.ts';
import { applyShift, type Shift } from './shift.ts';
import type { Zone } from './zone/zone.ts';

/** What happens between reading a date and writing it: the shifts, and the move to the output zone. */
export class Conversion {
  private readonly moment = new Moment();

  constructor(
    readonly reader: DateReader,
    /** `own` keeps each date in its own zone; `none` is for output that needs only the instant. */
    private readonly zone: Zone | 'own' | 'none',
    private readonly shifts: readonly Shift[] = [],
  ) {}

  /** The date that the reader has just read. The result is valid until the next call. */
  convert(): Moment {
    const { reader, zone } = this;
    const moment =
      typeof zone === 'object'
        ? this.place(reader.unix, zone)
        : zone === 'own'
          ? this.place(reader.unix, reader.zone)
          : this.moment.setInstant(reader.unix, this.moment.period);
    moment.nanoseconds = reader.scan.nanoseconds;
    moment.fractionDigits = reader.scan.fractionDigits;
    return moment;
  }

  /** The same for an instant that was not read from text. */
  place(unix: number, zone: Zone): Moment {
    if (this.shifts.length > 0) for (const shift of this.shifts) unix = applyShift(unix, zone, shift);
    return this.moment.set(unix, zone.periodAt(unix));
  }
}
