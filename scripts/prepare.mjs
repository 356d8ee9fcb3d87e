// Builds palm after an install or before a pack. Plain JavaScript, since the build tools may be missing.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

function npm(...words) {
  // `npm pack` prints the tarball's name on stdout, where nothing else belongs.
  execFileSync(process.execPath, [process.env.npm_execpath, ...words], { stdio: ['ignore', 2, 2] });
}

// The flags undo those of the outer npm, which reach this one through the environment.
const HERE = ['--global=false', '--location=project', '--prefix', '.', '--dry-run=false'];

// A global install from git, and a pack in a fresh clone, come here with no dependencies installed.
if (!existsSync('node_modules/tsx')) npm('ci', ...HERE, '--include=dev', '--ignore-scripts', '--no-audit');
npm('run', 'build', '--silent', ...HERE);
