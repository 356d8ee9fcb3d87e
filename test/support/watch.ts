import fs from 'node:fs';
import path from 'node:path';
import { emptyStores, incoming } from './messages.ts';
import { servedPhone } from './phone.ts';
import { eventually } from './run.ts';

const parseLines = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** A served phone with no messages on it. */
export async function quietPhone(options?) {
  const served = await servedPhone(options);
  await emptyStores(served);
  return { ...served, deliver: (...message) => served.schedule('sms', { pdus: incoming(...message) }) };
}

/** Starts `palm watch --json`, and returns once it is up. `kinds` are watched beside `connection`. */
export async function startWatch(served, kinds, more = [], options?) {
  const chosen = kinds ? ['--events', `connection,${kinds}`] : [];
  const run = served.startPalm(['watch', '--json', ...chosen, ...more], options);
  const events = (kind?) => parseLines(run.stdout()).filter(({ event }) => !kind || event === kind);
  /** The events of this kind, once there are so many. */
  const await_ = (kind, count = 1) =>
    eventually(() => {
      if (run.child.exitCode !== null && events(kind).length < count)
        throw new Error(`ended: ${run.stderr()}`);
      return events(kind).length >= count && events(kind);
    }, `${count} ${kind} events`);
  await await_('connection');
  return { ...run, events, await: await_, stop: () => (run.child.kill('SIGTERM'), run.done) };
}

export const homeFile = (...names) => path.join(process.env.PALM_HOME, ...names);

/** The whole lines that handlers have written to a file in PALM_HOME. */
export const linesOf = (name) =>
  fs.existsSync(homeFile(name)) ? fs.readFileSync(homeFile(name), 'utf8').split('\n').slice(0, -1) : [];

export const pendingJobs = () =>
  fs.existsSync(homeFile('handlers'))
    ? fs.readdirSync(homeFile('handlers')).filter((name) => name.endsWith('.json'))
    : [];
