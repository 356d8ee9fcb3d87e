import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomic } from '../../../src/core/store/atomic-file.ts';
import { readDocument, updateDocument } from '../../../src/core/store/document.ts';
import { tempFile } from '../../support/files.ts';

const COUNTER = { name: 'counter', version: 1, read: ({ count }) => ({ count }) };
const increment = (file) => updateDocument(file, COUNTER, (now) => ({ count: (now?.count ?? 0) + 1 }));

test('a write goes through a link, is private, and leaves nothing beside the file', () => {
  const file = tempFile('backup.json', 'old');
  const link = tempFile('link');
  fs.symlinkSync(file, link);
  writeFileAtomic(link, 'new');
  expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.readdirSync(path.dirname(file))).toEqual(['backup.json']);
});

test('a full disk is an error', () => {
  expect(() => writeFileAtomic('/dev/full', 'x')).toThrow(/no space left/);
});

test('concurrent updates lose nothing', async () => {
  const file = tempFile('count.json');
  await Promise.all(Array.from({ length: 20 }, () => increment(file)));
  expect(readDocument(file, COUNTER)).toEqual({ count: 20 });
});

test.each([
  ['{"format":"counter","vers', 'bad-file'],
  ['{"format":"counter","version":2}', 'newer-format'],
])('%s is never overwritten', async (content, code) => {
  const file = tempFile('count.json', content);
  await expect(increment(file)).rejects.toMatchObject({ code });
  expect(fs.readFileSync(file, 'utf8')).toBe(content);
});
