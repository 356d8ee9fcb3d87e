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

test('a file saved as UTF-16 is read, and one in a code page is refused by line', () => {
  const text = '{"format":"counter","version":1,\n"count":"Köln"}';
  const read = (bytes) => readDocument(tempFile('count.json', bytes), COUNTER);
  expect(read(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual({ count: 'Köln' });
  expect(() => read(Buffer.from(text, 'latin1'))).toThrow('line 2 is not UTF-8');
  expect(() => read('{"count":\n  NaN\n}')).toThrow(/^.*not valid JSON.* near .*NaN.*$/);
});

test.each([
  ['{"format":"counter","vers', 'bad-file'],
  ['{"format":"counter","version":2}', 'newer-format'],
])('%s is never overwritten', async (content, code) => {
  const file = tempFile('count.json', content);
  await expect(increment(file)).rejects.toMatchObject({ code });
  expect(fs.readFileSync(file, 'utf8')).toBe(content);
});
