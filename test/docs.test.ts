import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { ERROR_TABLE } from '../src/core/error-table.ts';
import { fixture, ROOT } from './support/files.ts';

const read = (...names) => fs.readFileSync(path.resolve(ROOT, ...names), 'utf8');
const filesIn = (folder) =>
  fs
    .readdirSync(path.resolve(ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name));
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const anchorsOf = (file) =>
  matches(read(file), /^#+ (.*)$/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('has no link that leads nowhere', () => {
  const broken = [path.join(ROOT, 'README.md'), ...filesIn('docs')].flatMap((page) =>
    matches(read(page), /\]\((?!https?:)([^)]+)\)/g).flatMap((link) => {
      const [name, anchor] = link.split('#');
      const target = name ? path.resolve(path.dirname(page), name) : page;
      const leads = fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      return leads ? [] : [`${path.basename(page)}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = matches(read('README.md'), /^\| \[.*\]\(docs\/([^)]+)\)/gm);
  expect(listed.sort()).toEqual(
    filesIn('docs')
      .map((page) => path.basename(page))
      .sort(),
  );
});

it('gives each error code its exit code', () => {
  const documented = [...read('docs/scripting.md').matchAll(/^\| (\d+) \|.*\|(.*)\|$/gm)].flatMap(
    ([, exit, codes]) => matches(codes, /`([^`]+)`/g).map((code) => [code, Number(exit)]),
  );
  const declared = Object.entries(ERROR_TABLE).flatMap(([code, { exit }]) =>
    exit === 0 ? [] : [[code, exit]],
  );
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(declared));
});

it('names every stored format, and keeps a fixture of each', () => {
  const source = filesIn('src')
    .map((file) => read(file))
    .join('\n');
  const formats = [...new Set(matches(source, /(?:name: |NAME = |>\()'(palm-[a-z-]+)'/g))].sort();
  const fixtures = filesIn(fixture('formats'))
    .map((file) => read(file))
    .join('\n');
  expect([...new Set(matches(read('docs/formats.md'), /`(palm-[a-z-]+)`/g))].sort()).toEqual(formats);
  expect(formats.filter((name) => !fixtures.includes(name))).toEqual([]);
});
