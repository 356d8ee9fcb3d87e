// The registered handlers.
import { PalmError } from '../error.ts';
import { parseDuration } from '../text/duration.ts';
import { check, defineFormat, listOf, NUMBER, objectOf, orAbsent, TEXT } from '../text/json-shape.ts';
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

function isTimeLimit(value: unknown): value is string {
  try {
    return typeof value === 'string' && parseDuration(value) > 0;
  } catch {
    return false;
  }
}

const APP = objectOf<App>({
  name: TEXT,
  on: listOf(TEXT, 1),
  priority: orAbsent(NUMBER, 0),
  timeLimit: orAbsent(check('a duration such as "30s"', isTimeLimit), DEFAULT_TIME_LIMIT),
  command: listOf(TEXT, 1),
});

const APPS_FORMAT = defineFormat<{ apps: readonly App[] }>('palm-apps', 1, { apps: listOf(APP) });

/** In the order in which they run; equals keep the order in which they were added. */
export function readApps(): App[] {
  const apps = readDocument(configPath('apps.json'), APPS_FORMAT)?.apps ?? [];
  // Names are read as after --on, or a handler typed into the file for "SMS" would never run.
  return apps
    .map((app) => ({ ...app, on: app.on.map((topic) => topic.trim().toLowerCase()) }))
    .sort((a, b) => a.priority - b.priority);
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
