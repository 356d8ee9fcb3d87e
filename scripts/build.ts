// Bundles src/ into dist/ as chunks that are loaded on demand, the fastest form to start.
// What every run needs, and `palm date` with it, is packed into start.js and compiled ahead.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, transform, type Metafile, type Plugin } from 'esbuild';
import { chunkFunctionBody } from './chunk-function.ts';
import { bundledPackages, noticesFile, packageNotice } from './notices.ts';

const ROOT = path.resolve(__dirname, '..');
const DIST = path.join(ROOT, 'dist');
const PACKED_ENTRIES = ['src/main.ts', 'src/commands/date/index.ts'];

/** commander loads child_process, and with it net and dgram, for a feature that palm does not use. */
const trimCommander: Plugin = {
  name: 'trim-commander',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes(`${path.sep}commander${path.sep}`) ? { path: 'unused', namespace: 'empty' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** The chunks of these entry points, and those that they import outright. */
function chunksBehind(entries: readonly string[], { outputs }: Metafile): string[] {
  const found = new Set(
    Object.keys(outputs).filter((file) => entries.includes(outputs[file]?.entryPoint ?? '')),
  );
  for (const file of found) {
    for (const { path: imported, kind, external } of outputs[file]?.imports ?? []) {
      if (kind === 'import-statement' && !external) found.add(imported);
    }
  }
  return [...found].map((file) => path.basename(file));
}

/** A script whose value is a function of `require` and the folder of the chunks. */
async function startScript(packed: ReadonlyMap<string, string>): Promise<string> {
  const source = readFileSync(path.join(__dirname, 'chunk-loader.ts'), 'utf8');
  const { code } = await transform(source, { loader: 'ts', format: 'esm' });
  const chunks = [...packed].map(([name, body]) => `"${name}"(require, $load) {\n${body}}`);
  return `(function (require, folder) {
const { chunkLoader } = (() => {\n${await chunkFunctionBody(code, 'chunk-loader.js')}})();
chunkLoader({\n${chunks.join(',\n')}}, folder, require)("main.js");
})`;
}

/** V8 caches the functions that have run, so one date is converted first. */
function writeCodeCache(): void {
  const warmUp = `
    const [, launcher] = process.argv;
    process.argv = ['node', launcher, 'date', '--zone', 'Europe/Berlin', 'Sun, 06 Nov 1994 08:49:37 GMT'];
    const { script, cache } = require(launcher);
    process.on('exit', () => fs.writeFileSync(cache, script.createCachedData()));`;
  execFileSync(process.execPath, ['-e', warmUp, path.join(ROOT, 'bin/palm.js')], {
    env: { ...process.env, PALM_HOME: DIST, NODE_OPTIONS: '' },
  });
}

async function main(): Promise<void> {
  // esbuild splits only ES modules, so each chunk is turned into a function afterwards.
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/main.ts'],
    outdir: DIST,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['serialport', '@lydell/node-pty'],
    plugins: [trimCommander],
    // Also puts the values of constants where they are used.
    minifySyntax: true,
    metafile: true,
    write: false,
  });
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  const toPack = chunksBehind(PACKED_ENTRIES, metafile);
  const packed = new Map<string, string>();
  for (const file of outputFiles) {
    const name = path.basename(file.path);
    const body = await chunkFunctionBody(file.text, name);
    if (toPack.includes(name)) packed.set(name, body);
    else writeFileSync(file.path, body);
  }
  writeFileSync(path.join(DIST, 'start.js'), await startScript(packed));
  const notices = bundledPackages(metafile, ROOT).map(packageNotice);
  writeFileSync(path.join(DIST, 'NOTICES.txt'), noticesFile(notices));
  writeCodeCache();
}

void main();
