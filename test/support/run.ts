import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './files.ts';

export const PALM_BIN = path.join(ROOT, 'bin/palm.js');

/** A small, fixed environment, much as cron gives. */
export const testEnv = (extra = {}) => ({
  PATH: process.env.PATH,
  HOME: process.env.PALM_HOME,
  PALM_HOME: process.env.PALM_HOME,
  TZ: 'UTC',
  LANG: 'C.UTF-8',
  ...extra,
});

/** Polls until the check returns something truthy, and returns that. */
export async function eventually(check, what = 'the condition', limit = 60_000) {
  for (const deadline = Date.now() + limit; Date.now() < deadline;) {
    const value = await check();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  throw new Error(`gave up waiting for ${what}`);
}

const NOTHING = fs.openSync('/dev/null', 'r');

/** A child would inherit the pseudo-terminals made here, and so keep alive a line that a test unplugs. */
function withoutOurTerminals() {
  const stdio = ['pipe', 'pipe', 'pipe'];
  for (const fd of fs.readdirSync('/dev/fd').map(Number)) {
    const link = `/proc/self/fd/${fd}`;
    if (fd > 2 && fs.existsSync(link) && fs.readlinkSync(link).startsWith('/dev/pt')) stdio[fd] = NOTHING;
  }
  return Array.from(stdio, (each) => each ?? 'ignore');
}

/**
 * Starts a program, which is killed when the test ends. Options: env, cwd, input, and keepStdin to write
 * to `child.stdin` later. `done` gives { code, signal, stdout, stderr, bytes, json, lines, error }.
 */
export function start(
  program,
  args,
  { env = {}, cwd = process.env.PALM_HOME, input = '', keepStdin = false } = {},
) {
  const child = spawn(program, args, { env: testEnv(env), cwd, stdio: withoutOurTerminals() });
  onTestFinished(() => void child.kill('SIGKILL'));
  const out = [];
  const err = [];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => undefined);
  if (!keepStdin) child.stdin.end(input);
  const stdout = () => Buffer.concat(out).toString();
  const stderr = () => Buffer.concat(err).toString();
  const done = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      const result = { code, signal, stdout: stdout(), stderr: stderr() };
      const rows = (text) => text.split('\n').filter(Boolean);
      resolve(
        Object.defineProperties(result, {
          bytes: { get: () => Buffer.concat(out) },
          json: { get: () => JSON.parse(result.stdout) },
          lines: { get: () => rows(result.stdout).map((line) => JSON.parse(line)) },
          error: { get: () => JSON.parse(rows(result.stderr).at(-1)).error },
        }),
      );
    });
  });
  const waitFor = (pattern) =>
    eventually(() => pattern.exec(stdout() + stderr()), `${pattern} from ${program}`);
  return { child, done, stdout, stderr, waitFor };
}

export const run = (program, args, options?) => start(program, args, options).done;

/** The built command. */
export const startPalm = (args, options?) => start(process.execPath, [PALM_BIN, ...args], options);
export const palm = (args, options?) => startPalm(args, options).done;

/** Skips the test, saying so, when another project's program is absent. CI makes that a failure. */
export function requirePeer(context, program, probe = ['sh', '-c', `command -v ${program}`]) {
  if (spawnSync(probe[0], probe.slice(1)).status === 0) return;
  if (process.env.PALM_REQUIRE_PEERS) throw new Error(`${program} is not installed`);
  context.skip(`${program} is not installed`);
}
