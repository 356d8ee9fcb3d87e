import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { recallCard, rememberCard } from '../../../src/core/store/toolkit-memory.ts';
import { decodeCommand } from '../../../src/core/toolkit/decode.ts';
import { fixture } from '../../support/files.ts';

it('opens version 1, and keeps one SIM when it notes another', async () => {
  copyFileSync(fixture('formats', 'palm-toolkit-v1.json'), path.join(process.env.PALM_HOME, 'toolkit.json'));
  await rememberCard('8900', { menu: null, events: [], pending: null });
  const { menu, ...rest } = recallCard('8900101190401000017');
  expect(decodeCommand(menu).items).toEqual([{ id: 1, text: 'Credit' }]);
  expect(rest).toEqual({
    events: ['user-activity', 'language'],
    pending: { line: '+CUSATP: "D00E8103012180820281028D03044869"', time: '2026-01-02T03:04:05.000Z' },
  });
  expect(recallCard('8900').events).toEqual([]);
});
