// The connection in effect: a flag beats a variable, which beats the profile.
import fs from 'node:fs';
import { PalmError } from '../core/error.ts';
import { profileNamed, readProfiles, type StoredProfile } from '../core/store/profiles.ts';
import type { Context } from './context.ts';
import { parseSetting, PROFILE_SETTINGS, type Profile } from './profile-settings.ts';

export interface Connection extends Profile {
  /** The name of the profile in effect. */
  readonly profile?: string;
}

const resolved = new WeakMap<Context, Connection>();

/** The profile in effect, with the global options and variables laid over it. */
export function connectionOf(context: Context): Connection {
  const connection = resolved.get(context) ?? overlay(context, chooseProfile(context));
  resolved.set(context, connection);
  return connection;
}

export { connectionOf as profileOf };

/** Has the rest of the run use this profile, which only flags then override. */
export function useProfile(context: Context, stored: StoredProfile): Connection {
  const connection = overlay(context, stored, { variables: false });
  resolved.set(context, connection);
  return connection;
}

export function parseProfile({ settings }: StoredProfile): Profile {
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, parseSetting(key, value)]));
}

function overlay(context: Context, stored: StoredProfile | null, { variables = true } = {}): Connection {
  const profile = stored ? parseProfile(stored) : {};
  const given = Object.entries(context.globals).filter(
    ([key, value]) =>
      key in PROFILE_SETTINGS &&
      value !== undefined &&
      (variables || context.flagged.has(key) || !(key in profile)),
  );
  const pinFile = variables && process.env.PALM_PIN?.trim() ? undefined : profile.pinFile;
  return { ...profile, pinFile, ...Object.fromEntries(given), profile: stored?.name };
}

function chooseProfile({ globals, flagged, out }: Context): StoredProfile | null {
  const { profile: name, port } = globals;
  if (name !== undefined) {
    const stored = profileNamed(readProfiles(parseSetting), name);
    if (!flagged.has('port') && namesOtherPort(stored, port)) {
      out.note(`PALM_PORT is set, so ${port} is used in place of the port of "${name}".`);
    }
    return stored;
  }
  try {
    const book = readProfiles(parseSetting);
    const current = book.current === null ? null : profileNamed(book, book.current);
    // Its PIN and set-up strings are for another modem.
    return current && namesOtherPort(current, port) ? null : current;
  } catch (error) {
    if (port === undefined || !(error instanceof PalmError)) throw error;
    out.warn(`no profile is used: ${error.message}`);
    return null;
  }
}

function namesOtherPort({ settings }: StoredProfile, port: string | undefined): boolean {
  const real = (spec: string): string => (fs.existsSync(spec) ? fs.realpathSync.native(spec) : spec);
  return port !== undefined && settings.port !== undefined && real(String(settings.port)) !== real(port);
}
