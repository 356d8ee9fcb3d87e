// Part of the standalone executable, which carries its native addons as assets.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describeSystemError, PalmError } from '../src/core/error.ts';
import { statePath } from '../src/core/store/home.ts';

const loaded = new Map<string, unknown>();

export function loadAddon(name: string): unknown {
  if (!loaded.has(name)) loaded.set(name, unpackAnywhere(name));
  return loaded.get(name);
}

function unpackAnywhere(name: string): unknown {
  const failures: string[] = [];
  // The temporary folder may be full, read-only or mounted noexec.
  for (const parent of [os.tmpdir, statePath]) {
    try {
      return unpackUnder(parent(), name);
    } catch (error) {
      failures.push(describeSystemError(error));
    }
  }
  throw new PalmError('port-unsupported', `cannot unpack and load ${name}: ${failures.join('; ')}`, {
    hint: 'Set TMPDIR to a folder that you can write to and run programs from.',
  });
}

/** The system loads libraries only from files, so the addon is one for a moment, in a private folder. */
function unpackUnder(parent: string, name: string): unknown {
  fs.mkdirSync(parent, { recursive: true, mode: 0o700 });
  const folder = fs.mkdtempSync(path.join(parent, 'palm-addon-'));
  try {
    const file = path.join(folder, name);
    fs.writeFileSync(file, Buffer.from(process.getBuiltinModule('node:sea').getAsset(name)));
    const addon = { exports: {} };
    process.dlopen(addon, file);
    return addon.exports;
  } finally {
    // Windows does not let go of a loaded library.
    if (process.platform !== 'win32') fs.rmSync(folder, { recursive: true, force: true });
  }
}
