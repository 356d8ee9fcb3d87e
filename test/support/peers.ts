import { tempFile } from './files.ts';
import { run } from './run.ts';

/** Runs gammu with a config that names only the given served phone. */
export function gammu(served, args, options?) {
  const config = tempFile('gammurc', `[gammu]\ndevice = ${served.device}\nconnection = at115200\n`);
  return run('gammu', ['-c', config, ...args], options);
}

/** Runs gnokii with a config that names only the given served phone. */
export function gnokii(served, args, options?) {
  const settings = `port = ${served.device}\nmodel = AT\nconnection = serial\nserial_baudrate = 115200\nuse_locking = no`;
  return run('gnokii', ['--config', tempFile('gnokiirc', `[global]\n${settings}\n`), ...args], options);
}
