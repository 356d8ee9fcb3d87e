// Reading and changing the profiles, with the rules that every command keeps.
import type { Context } from '../../cli/context.ts';
import { parseProfile } from '../../cli/profile.ts';
import { parseSetting } from '../../cli/profile-settings.ts';
import { PalmError } from '../../core/error.ts';
import {
  profileNamed,
  profilesFile,
  readProfiles,
  updateProfiles,
  type ProfileBook,
  type StoredProfile,
} from '../../core/store/profiles.ts';
import { assign, type Assignment } from './assignments.ts';

export function readBook(): ProfileBook {
  return readProfiles(parseSetting);
}

export function changeBook(change: (book: ProfileBook) => ProfileBook): Promise<ProfileBook> {
  return updateProfiles(parseSetting, change);
}

/** The named profile, or else the one in use. */
export function chosenProfile(
  { globals }: Context,
  book: ProfileBook,
  name: string | undefined,
): StoredProfile {
  const chosen = name ?? globals.profile ?? book.current;
  if (chosen !== null) return profileNamed(book, chosen);
  throw new PalmError('profile-not-found', 'no profile is in use, and none was named');
}

export function withNew(book: ProfileBook, profile: StoredProfile): ProfileBook {
  refuseTaken(book, profile.name);
  return { ...book, profiles: [...book.profiles, profile] };
}

export function withReplaced(book: ProfileBook, name: string, profile: StoredProfile): ProfileBook {
  return {
    current: book.current === name ? profile.name : book.current,
    profiles: book.profiles.map((each) => (each.name === name ? profile : each)),
  };
}

export function withAssigned(
  book: ProfileBook,
  name: string,
  assignments: readonly Assignment[],
): ProfileBook {
  const profile = profileNamed(book, name);
  const changed = assign(profile, assignments);
  const onlyLocks = assignments.every(({ section, name: key }) => section === 'settings' && key === 'locked');
  refuseProtected(profile, { unlocking: onlyLocks || !parseProfile(changed).locked });
  return withReplaced(book, name, changed);
}

export function refuseTaken(book: ProfileBook, name: string): void {
  if (!book.profiles.some((each) => each.name === name)) return;
  throw new PalmError('usage', `there is a profile named "${name}" already`, {
    hint: 'Change it with `palm cnc set`, or choose another name.',
  });
}

export function refuseProtected(profile: StoredProfile, { unlocking = false } = {}): void {
  const { locked, readOnly } = parseProfile(profile);
  if (readOnly) {
    throw new PalmError('profile-read-only', `the profile "${profile.name}" is read-only`, {
      hint: `Work on a copy (\`palm cnc copy\`), or edit ${profilesFile()}.`,
    });
  }
  if (locked && !unlocking) {
    throw new PalmError('profile-read-only', `the profile "${profile.name}" is locked`, {
      hint: 'Unlock it with `palm cnc set NAME locked=off`.',
    });
  }
}
