import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodePdu } from '../../../src/core/sms/decode.ts';
import { alphabetOf, LANGUAGES } from '../../../src/core/sms/language.ts';
import { corpus } from '../../support/files.ts';

test("other projects' PDUs decode to their expected values", (context) => {
  const cases = readFileSync(corpus(context, 'pdus.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
  expect(cases.length).toBeGreaterThan(0);
  for (const { source, pdu, expect: expected } of cases) {
    expect.soft(decodePdu(pdu), `${source} ${pdu}`).toMatchObject(expected);
  }
});

test('every shift table is that of the standard', (context) => {
  const { languages } = JSON.parse(readFileSync(corpus(context, 'gsm7.json'), 'utf8'));
  expect(languages.map(({ name }) => name)).toEqual(['default', ...LANGUAGES]);
  for (const { id, locking, single } of languages) {
    expect(alphabetOf({ locking: id, single: id })).toEqual({
      locking: locking ?? languages[0].locking,
      single,
    });
  }
});
