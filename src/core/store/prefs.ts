import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { configPath } from './home.ts';

/** Preferences by key, as the user typed them. */
export type Prefs = Readonly<Record<string, string>>;

const PREFS_FORMAT: DocumentFormat<{ prefs: Prefs }> = {
  name: 'palm-prefs',
  version: 1,
  read({ prefs }) {
    if (!isJsonObject(prefs)) throw badKey('prefs', 'an object');
    const entries = Object.entries(prefs).map(([key, value]): [string, string] => {
      if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') {
        return [key, String(value)];
      }
      throw badKey(`prefs.${key}`, 'a string');
    });
    return { prefs: Object.fromEntries(entries) };
  },
};

export function readPrefs(): Prefs {
  return readDocument(configPath('prefs.json'), PREFS_FORMAT)?.prefs ?? {};
}

/** Sets one preference, or with null removes it. */
export async function writePref(key: string, value: string | null): Promise<void> {
  await updateDocument(configPath('prefs.json'), PREFS_FORMAT, (current) => {
    const prefs = { ...current?.prefs };
    if (value === null) delete prefs[key];
    else prefs[key] = value;
    return { prefs };
  });
}
