// The machine's zone database and its own zone, found as the C library finds them.
import fs from 'node:fs';
import { intlZone } from '../date/zone/intl-zone.ts';
import { posixZone } from '../date/zone/posix-zone.ts';
import { tzifZone } from '../date/zone/tzif.ts';
import { UTC, type Zone } from '../date/zone/zone.ts';
import { PalmError } from '../error.ts';

const LARGEST_FILE = 1 << 20;

function readZoneFile(name: string, file: string): Zone | null {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size < LARGEST_FILE ? tzifZone(name, fs.readFileSync(file)) : null;
  } catch {
    return null;
  }
}

function installedZone(name: string): Zone | null {
  // The zones under right/ count leap seconds, which Unix time does not.
  if (!/^(?!right\/)[a-z][\w+/-]*$/i.test(name)) return null;
  return readZoneFile(name, `${process.env.TZDIR || '/usr/share/zoneinfo'}/${name}`);
}

/** An IANA zone, in any case. */
export function ianaZone(name: string): Zone | null {
  const installed = name === 'UTC' ? UTC : installedZone(name);
  if (installed) return installed;
  const builtIn = intlZone(name);
  return builtIn && (installedZone(builtIn.name) ?? builtIn);
}

/** A zone file by its path. Its name is that of the database's file that it is, or links to. */
function linkedZone(file: string): Zone | null {
  const zone = readZoneFile(file, file);
  return (
    zone && {
      ...zone,
      get name() {
        return fs.realpathSync(file).replace(/.*\/zoneinfo\//, '');
      },
    }
  );
}

export function localZone(): Zone {
  const name = process.env.TZ?.replace(/^:/, '');
  if (name === undefined) return linkedZone('/etc/localtime') ?? intlZone() ?? UTC;
  if (name === '' || name === 'UTC') return UTC;
  const zone = name.startsWith('/')
    ? linkedZone(name)
    : (installedZone(name) ?? posixZone(name) ?? ianaZone(name));
  if (zone) return zone;
  throw new PalmError('bad-zone', `TZ is "${name}", which is not a known zone`, {
    hint: 'Set TZ to a name such as Europe/Berlin, or unset it.',
  });
}
