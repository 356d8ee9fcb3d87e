import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { tempDir } from './files.ts';
import { PALM_BIN, testEnv } from './run.ts';

export const GUARD = path.join(__dirname, 'no-hardware.cjs');
const TIME_LIMIT = 100_000;

/**
 * An empty folder in which shell lines find a `palm` that has the virtual phone, sees no devices and cannot
 * open any. Safe in concurrent tests. With `jsonFor: ['sms send']`, the first such call gets --json and ends
 * the script; `json()` tells how it went.
 */
export function sandbox({ jsonFor = null } = {}) {
  const root = tempDir();
  const at = (name) => path.join(root, name);
  const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), 'utf8') : null);
  for (const name of ['bin', 'work', 'sysroot']) mkdirSync(at(name));
  const palm = `"${process.execPath}" --require "${GUARD}" "${PALM_BIN}"`;
  const patterns = jsonFor?.map((call) => `*" ${call} "*`).join('|');
  const withJson = `case " $* " in ${patterns}) if [ ! -e "${at('stdout')}" ]; then
    ${palm} --json "$@" >"${at('stdout')}" 2>"${at('stderr')}"; echo $? >"${at('code')}"; kill 0; fi;; esac`;
  const launcher = [
    '#!/bin/sh',
    `export PALM_SYSROOT="${at('sysroot')}" PALM_TEST_REFUSALS="${at('refusals')}"`,
    jsonFor ? withJson : '',
    `exec ${palm} "$@"`,
  ];
  writeFileSync(at('bin/palm'), launcher.join('\n'), { mode: 0o755 });
  const env = testEnv({
    PATH: `${at('bin')}:${process.env.PATH}`,
    HOME: at('work'),
    PALM_HOME: at('home'),
    PALM_PORT: 'virtual',
  });

  /** Runs a script in a process group of its own, and ends whatever it leaves running. */
  async function run(script) {
    const child = spawn('bash', ['-e', '-o', 'pipefail', '-c', script], {
      cwd: at('work'),
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const endGroup = () => {
      try {
        process.kill(-child.pid, 'SIGKILL');
      } catch {
        // Nothing was left.
      }
    };
    const timer = setTimeout(endGroup, TIME_LIMIT);
    let [stdout, stderr] = ['', ''];
    child.stdout.on('data', (chunk) => (stdout += chunk));
    child.stderr.on('data', (chunk) => (stderr += chunk));
    const code = await new Promise((resolve) => child.on('exit', endGroup).on('close', resolve));
    clearTimeout(timer);
    if (read('refusals')) throw new Error(`${script}\ntried to open ${read('refusals')}`);
    return { code, stdout, stderr };
  }
  const json = () => ({ code: read('code')?.trim(), stdout: read('stdout'), stderr: read('stderr') });
  return { run, json };
}
