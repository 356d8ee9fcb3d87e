// Writes man/ from the declarations. With --check it only fails if man/ is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json';
import { PALM } from '../../src/commands/index.ts';
import { manPages, titleLine, type Page } from './pages.ts';

const MANIFEST = path.resolve(__dirname, '../../package.json');
const FOLDER = path.resolve(__dirname, '../../man');

const fileOf = ({ name }: Page): string => path.join(FOLDER, `${name}.1`);

/** A page keeps its date for as long as the rest of it stays the same. */
function isCurrent(page: Page): boolean {
  const written = existsSync(fileOf(page)) ? readFileSync(fileOf(page), 'utf8') : '';
  return written === titleLine(page, /\d{4}-\d\d-\d\d/.exec(written)?.[0] ?? '') + page.body;
}

async function main(): Promise<void> {
  mkdirSync(FOLDER, { recursive: true });
  const pages = await manPages(PALM);
  const stale = pages.filter((page) => !isCurrent(page));
  const stray = readdirSync(FOLDER)
    .map((name) => path.join(FOLDER, name))
    .filter((file) => !pages.some((page) => fileOf(page) === file));
  // From a tarball or from git, npm installs only the pages that package.json lists one by one.
  const listed = `${JSON.stringify({ ...manifest, man: pages.map(({ name }) => `man/${name}.1`) }, null, 2)}\n`;
  const unlisted = listed === readFileSync(MANIFEST, 'utf8') ? [] : [MANIFEST];
  if (process.argv.includes('--check')) {
    const names = [...stale.map(fileOf), ...stray, ...unlisted].map((file) => path.basename(file));
    if (names.length === 0) return;
    console.error(`Out of date: ${names.join(', ')}\nRun \`npm run man\` and commit the result.`);
    process.exit(1);
  }
  const today = new Date().toISOString().slice(0, 10);
  for (const page of stale) writeFileSync(fileOf(page), titleLine(page, today) + page.body);
  for (const file of stray) rmSync(file);
  for (const file of unlisted) writeFileSync(file, listed);
}

void main();
