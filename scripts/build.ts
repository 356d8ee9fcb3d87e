// Bundles src/ into dist/ as CommonJS chunks that are required on demand, the fastest form to start.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, transform, type Plugin } from 'esbuild';

const ROOT = path.resolve(__dirname, '..');
const DIST = path.join(ROOT, 'dist');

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

async function main(): Promise<void> {
  // esbuild splits only ES modules, so each chunk is turned into CommonJS afterwards.
  const { outputFiles } = await build({
    entryPoints: [path.join(ROOT, 'src/main.ts')],
    outdir: DIST,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['serialport', '@lydell/node-pty'],
    plugins: [trimCommander],
    write: false,
  });
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  for (const file of outputFiles) {
    const { code } = await transform(file.text, {
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      lineLimit: 160,
    });
    writeFileSync(file.path, code);
  }
}

void main();
