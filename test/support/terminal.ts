import { spawn } from '@lydell/node-pty';
import { onTestFinished } from 'vitest';
import { eventually, PALM_BIN, testEnv } from './run.ts';

/** Runs the built command as a person would: on a pseudo-terminal of 80 columns. */
export const palmOnTerminal = (args, options?) => onTerminal(process.execPath, [PALM_BIN, ...args], options);

/** Runs a shell script there, in which "$@" is the built command. */
export const shellOnTerminal = (script) => onTerminal('sh', ['-c', script, 'sh', process.execPath, PALM_BIN]);

function onTerminal(program, args, { env = {} } = {}) {
  const terminal = spawn(program, args, {
    cols: 80,
    rows: 24,
    cwd: process.env.PALM_HOME,
    env: testEnv({ TERM: 'xterm', ...env }),
  });
  let raw = '';
  let running = true;
  terminal.onData((data) => (raw += data));
  const text = () => raw.replace(/\x1b\[[\d;?]*[a-zA-Z]/g, '').replaceAll('\r\n', '\n');
  const done = new Promise((resolve) =>
    terminal.onExit(({ exitCode }) => {
      running = false;
      resolve({ code: exitCode, raw, text: text() });
    }),
  );
  onTestFinished(() => void (running && terminal.kill('SIGKILL')));
  return {
    done,
    text,
    type: (keys) => terminal.write(keys),
    waitFor: (pattern) => eventually(() => pattern.exec(text()), `${pattern} on the terminal`),
  };
}
