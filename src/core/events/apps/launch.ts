// What a handler is given: JSON on stdin, and its main fields as variables. Nothing goes into a command line.
import { PalmError } from '../../error.ts';
import type { App } from '../../store/apps.ts';
import { isJsonObject, type JsonObject } from '../../text/json-document.ts';
import { isLaunchCode, LAUNCH_CODES } from '../topics.ts';

export interface Launch {
  readonly topic: string;
  readonly params: object;
  /** From 1; higher for a message that is offered again. */
  readonly attempt?: number;
}

/** Only these become variables, so that no data can set PALM_PORT or PALM_HOME. */
const MAIN_FIELDS = ['time', 'id', 'number', 'text', 'name', 'state', 'status', 'direction', 'kind']
  .concat(['reference', 'delivery', 'dbm', 'percent', 'mime', 'book', 'file', 'ref'])
  .map((field) => [field, `PALM_${field.toUpperCase()}`] as const);
const SECRET_VARIABLE = /^PALM_.*(PIN|PUK|PASS|CODE|SECRET)/;
/** Linux refuses to start a program with a variable over 128 KB. */
const VARIABLE_LIMIT = 120_000;
const DEEPEST_CHAIN = 8;

/** The apps that this process descends from. None is launched again, or a backup on sync-finish would never end. */
function ancestors(): string[] {
  return process.env.PALM_APP_CHAIN?.split(',') ?? [];
}

/** For a handler that is launched by name, which may be one of its own ancestors. */
export function refuseEndlessChain(): void {
  if (ancestors().length < DEEPEST_CHAIN) return;
  throw new PalmError(
    'handler-failed',
    `handlers have launched each other ${DEEPEST_CHAIN} deep: ${ancestors().join(', ')}`,
  );
}

export function isAncestor(name: string): boolean {
  return ancestors().includes(name);
}

export function subscribes({ on }: App, topic: string): boolean {
  return on.includes(topic) || (!isLaunchCode(topic) && on.includes('notify'));
}

export function subscribers(apps: readonly App[], topic: string): App[] {
  return apps.filter((app) => subscribes(app, topic) && !isAncestor(app.name));
}

export function launchInput(app: App, { topic, params, attempt = 1 }: Launch): JsonObject & { code: string } {
  const code = isLaunchCode(topic) ? topic : 'notify';
  return {
    code,
    palm: LAUNCH_CODES[code] ?? null,
    type: code === topic ? null : topic,
    app: app.name,
    attempt,
    params,
  };
}

export function launchVariables(app: App, launch: Launch, base: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const { message, ...params } = launch.params as JsonObject;
  const fields = { ...params, ...(isJsonObject(message) ? message : {}) };
  const variables = Object.fromEntries(Object.entries(base).filter(([name]) => !SECRET_VARIABLE.test(name)));
  for (const [field, name] of MAIN_FIELDS) {
    const value = fields[field];
    const isPlain = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    // A variable cannot hold a NUL.
    const text = isPlain ? String(value).replaceAll('\0', '\ufffd') : null;
    if (text !== null && Buffer.byteLength(text) <= VARIABLE_LIMIT) variables[name] = text;
    else delete variables[name];
  }
  return {
    ...variables,
    PALM_LAUNCH_CODE: launchInput(app, launch).code,
    PALM_EVENT: launch.topic,
    PALM_ATTEMPT: String(launch.attempt ?? 1),
    PALM_APP: app.name,
    PALM_APP_CHAIN: [...ancestors(), app.name].join(),
  };
}
