import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach } from 'vitest';

fc.configureGlobal({ seed: 1904 });

for (const name of ['PALM_PORT', 'PALM_PROFILE', 'PALM_BAUD', 'PALM_PIN', 'PALM_PIN2'])
  delete process.env[name];

// Every temporary file of a test file lives under one folder, and each test gets a PALM_HOME of its own.
const scratch = mkdtempSync(path.join(tmpdir(), 'palm-'));
process.env.PALM_TEST_SCRATCH = scratch;
const freshHome = () => void (process.env.PALM_HOME = mkdtempSync(path.join(scratch, 'home-')));
freshHome();
beforeEach(freshHome);
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
