// Builds build/palm: the Node that runs this script, with palm and its native addons inside.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { build, type Metafile, type Plugin } from 'esbuild';
import { version } from '../package.json';
import { bundledPackages, notice, noticesFile, packageNotice } from './notices.ts';

type Sea = (entry: string, options: object) => Promise<void>;

const ROOT = path.resolve(__dirname, '..');
const BUILD = path.join(ROOT, 'build');
const WORK = path.join(BUILD, 'work');
const NAME = process.platform === 'win32' ? 'palm.exe' : 'palm';

const fromRoot = createRequire(path.join(ROOT, 'package.json'));
const folderOf = (name: string): string => path.join(ROOT, 'node_modules', name);

/** The addons for this machine, by the names of their assets. */
function findAddons(): Record<string, string> {
  const prebuilds = fromRoot('node-gyp-build') as { path(folder: string): string };
  return {
    'serialport.node': prebuilds.path(folderOf('@serialport/bindings-cpp')),
    'pty.node': fromRoot.resolve(`@lydell/node-pty-${process.platform}-${process.arch}/pty.node`),
  };
}

/** Replaces the two modules that look for an addon on disk. */
const addonsFromAssets: Plugin = {
  name: 'addons-from-assets',
  setup(bundler) {
    const replace = (filter: RegExp, code: string): void =>
      bundler.onLoad({ filter }, () => ({
        contents: `import { loadAddon } from './addon-loader.ts';\n${code}`,
        resolveDir: __dirname,
      }));
    replace(/[/\\]serialport-bindings\.js$/, "export const binding = loadAddon('serialport.node');");
    replace(/[/\\]requireBinary\.js$/, 'export const requireBinary = loadAddon;');
  },
};

/** serialport's debug log tries for this package, and does without it. */
const withoutSupportsColor: Plugin = {
  name: 'without-supports-color',
  setup(bundler) {
    bundler.onResolve({ filter: /^supports-color$/ }, () => ({ path: 'unused', namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = null;' }));
  },
};

/** In the executable, to require anything but a part of Node prints a warning, which cron would mail. */
function checkSelfContained({ outputs }: Metafile): void {
  const outside = Object.values(outputs).flatMap(({ imports }) =>
    imports.filter((each) => !isBuiltin(each.path)),
  );
  if (outside.length > 0)
    throw new Error(`not in the bundle: ${outside.map((each) => each.path).join(', ')}`);
}

/** pkg's own command downloads a Node; its SEA module takes a local one. */
async function inject(bundle: string, output: string): Promise<void> {
  const { default: sea } = fromRoot('@yao-pkg/pkg/lib-es5/sea.js') as { default: Sea };
  // It runs `npx postject` in a temporary folder. Only inside the project does that find our postject.
  Object.assign(process.env, {
    TMPDIR: WORK,
    TEMP: WORK,
    npm_config_offline: 'true',
    PATH: [path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
  });
  const platform = { darwin: 'macos', win32: 'win' }[process.platform as string] ?? process.platform;
  await sea(bundle, {
    nodePath: process.execPath,
    targets: [{ nodeRange: process.version, platform, arch: process.arch, output }],
    signature: true,
    seaConfig: { useCodeCache: true, assets: findAddons() },
  });
}

function nodeNotice(): string {
  const prefix = path.resolve(process.execPath, '../..');
  const places = ['LICENSE', 'share/doc/nodejs/LICENSE', 'share/doc/nodejs/copyright'];
  const file = places.map((place) => path.join(prefix, place)).find(existsSync);
  const link = `See https://github.com/nodejs/node/blob/${process.version}/LICENSE`;
  return notice(`Node.js ${process.version}`, file ? readFileSync(file, 'utf8') : link);
}

async function main(): Promise<void> {
  rmSync(BUILD, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  const [bundle, candidate] = [path.join(WORK, 'palm.js'), path.join(WORK, NAME)];
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/main.ts'],
    outfile: bundle,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // Code that comes from a code cache cannot use import().
    supported: { 'dynamic-import': false },
    plugins: [addonsFromAssets, withoutSupportsColor],
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 160,
    metafile: true,
  });
  checkSelfContained(metafile);
  await inject(bundle, candidate);
  // pkg hides a failed injection, and leaves a plain Node as its output.
  const answer = execFileSync(candidate, ['--version'], { encoding: 'utf8' }).trim();
  if (answer !== version) throw new Error(`the executable is not palm: its version is ${answer}`);
  renameSync(candidate, path.join(BUILD, NAME));
  rmSync(WORK, { recursive: true });

  const addonSources = ['@lydell/node-pty', 'node-addon-api'].map(folderOf).filter(existsSync);
  const notices = [...bundledPackages(metafile, ROOT), ...addonSources].map(packageNotice);
  const own = notice(`palm ${version}`, readFileSync(path.join(ROOT, 'LICENSE'), 'utf8'));
  writeFileSync(path.join(BUILD, 'NOTICES.txt'), noticesFile([own, nodeNotice(), ...notices]));
  console.log(path.relative(process.cwd(), path.join(BUILD, NAME)));
}

void main();
