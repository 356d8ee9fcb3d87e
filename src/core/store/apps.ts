// The registered handlers.
import { PalmError } from '../error.ts';
import { parseDuration } from '../text/duration.ts';
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { configPath } from './home.ts';

export interface App {
  readonly name: string;
  /** Events and launch codes. */
  readonly on: readonly string[];
  /** As on a Palm, the lowest runs first. */
  readonly priority: number;
  /** A duration, such as `30s`. */
  readonly timeLimit: string;
  /** The program and its arguments. */
  readonly command: readonly string[];
}

export const DEFAULT_TIME_LIMIT = '30s';

const APPS_FORMAT: DocumentFormat<{ apps: readonly App[] }> = {
  name: 'palm-apps',
  version: 1,
  read({ apps }) {
    if (!Array.isArray(apps)) throw badKey('apps', 'a list');
    return { apps: apps.map((app, index) => readApp(app, `apps[${index}]`)) };
  },
};

function isWords(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((word) => typeof word === 'string');
}

function isTimeLimit(value: unknown): value is string {
  try {
    return typeof value === 'string' && parseDuration(value) > 0;
  } catch {
    return false;
  }
}

function readApp(app: unknown, key: string): App {
  if (!isJsonObject(app)) throw badKey(key, 'an object');
  const { name, on, priority = 0, timeLimit = DEFAULT_TIME_LIMIT, command } = app;
  if (typeof name !== 'string') throw badKey(`${key}.name`, 'a string');
  if (!isWords(on)) throw badKey(`${key}.on`, 'a list of names');
  if (typeof priority !== 'number') throw badKey(`${key}.priority`, 'a number');
  if (!isTimeLimit(timeLimit)) throw badKey(`${key}.timeLimit`, 'a duration such as "30s"');
  if (!isWords(command)) throw badKey(`${key}.command`, 'a list of words');
  return { name, on, priority, timeLimit, command };
}

/** In the order in which they run; equals keep the order in which they were added. */
export function readApps(): App[] {
  const apps = readDocument(configPath('apps.json'), APPS_FORMAT)?.apps ?? [];
  return apps.toSorted((a, b) => a.priority - b.priority);
}

export function appNamed(apps: readonly App[], name: string): App {
  const app = apps.find((each) => each.name === name);
  if (app) return app;
  throw new PalmError('not-found', `there is no app "${name}"`, { hint: '`palm app list` shows them.' });
}

export async function changeApps(change: (apps: readonly App[]) => readonly App[]): Promise<void> {
  await updateDocument(configPath('apps.json'), APPS_FORMAT, (current) => ({
    apps: change(current?.apps ?? []),
  }));
}
