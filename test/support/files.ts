import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(__dirname, '../..');

export const tempDir = () => mkdtempSync(path.join(process.env.PALM_TEST_SCRATCH, 't-'));

/** A path in a new temporary folder, holding the content if there is one. */
export function tempFile(name, content?) {
  const file = path.join(tempDir(), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

export const fixture = (...names) => path.join(ROOT, 'test/fixtures', ...names);

/** A file of the outside corpus, read in place. Skips the test, saying so, when it is absent. */
export function corpus(context, name) {
  const file = path.join(ROOT, '../shared/corpus', name);
  if (!existsSync(file)) context.skip(`../shared/corpus/${name} is absent`);
  return file;
}
