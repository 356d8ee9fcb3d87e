// The files of the system's zone database (RFC 8536), which `date` reads too.
import { posixZone } from './posix-zone.ts';
import { fixedPeriod, type Period, type Zone } from './zone.ts';

const MAGIC = 0x545a6966;
const HEADER = 44;

/** Null for anything but a whole file of version 2 or later. */
export function tzifZone(name: string, file: Buffer): Zone | null {
  try {
    const view = new DataView(file.buffer, file.byteOffset, file.length);
    return view.getUint32(0) === MAGIC && view.getUint8(4) !== 0 ? readZone(name, file, view) : null;
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

/** Where the parts of one data block begin. */
function layout(
  view: DataView,
  header: number,
  timeSize: number,
): Record<'count' | 'times' | 'indexes' | 'types' | 'names' | 'end', number> {
  const field = (index: number): number => view.getUint32(header + 20 + 4 * index);
  const count = field(3);
  const times = header + HEADER;
  const indexes = times + count * timeSize;
  const types = indexes + count;
  const names = types + field(4) * 6;
  return {
    count,
    times,
    indexes,
    types,
    names,
    end: names + field(5) + field(2) * (timeSize + 4) + field(1) + field(0),
  };
}

function readZone(name: string, file: Buffer, view: DataView): Zone | null {
  const { count, times, indexes, types, names, end } = layout(view, layout(view, 0, 4).end, 8);
  if (end + 2 > file.length || file[file.length - 1] !== 0x0a) return null;
  const periods: Period[] = [];
  for (let at = types; at < names; at += 6) {
    const start = names + view.getUint8(at + 5);
    const abbreviation = file.toString('latin1', start, file.indexOf(0, start));
    periods.push(fixedPeriod(view.getInt32(at), abbreviation, view.getUint8(at + 4) !== 0));
  }
  const [first] = periods;
  if (!first) return null;
  const changes = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    changes[index] = view.getInt32(times + index * 8) * 2 ** 32 + view.getUint32(times + index * 8 + 4);
  }
  const lastChange = changes[count - 1] ?? Infinity;
  let future: Zone | null | undefined;
  return {
    name,
    periodAt(unix) {
      if (unix >= lastChange) {
        if (future === undefined) future = posixZone(file.toString('latin1', end + 1, file.length - 1));
        if (future) return future.periodAt(unix);
      }
      const passed = countUpTo(changes, unix);
      return passed === 0 ? first : (periods[file[indexes + passed - 1] ?? 0] ?? first);
    },
  };
}

/** How many of the sorted values are at most the limit. */
function countUpTo(sorted: Float64Array, limit: number): number {
  let low = 0;
  for (let size = sorted.length; size > 0; size >>= 1) {
    // Arithmetic in place of a branch, which dates in no order would mispredict half of the time.
    low += ((size + 1) >> 1) * Number((sorted[low + (size >> 1)] ?? Infinity) <= limit);
  }
  return low;
}
