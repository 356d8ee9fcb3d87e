import { expect, test } from 'vitest';
import { CALLS } from '../../src/core/virtual/services/calls/table.ts';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { tempFile } from '../support/files.ts';
import { gammu } from '../support/peers.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, requirePeer } from '../support/run.ts';

const [ADA, OTHER] = ['+447700900101', '+447700900102'];

/** gammu takes seconds to connect, so its commands go in batches. */
async function peers(context) {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  return {
    served,
    theirs: async (...lines) =>
      (await gammu(served, ['batch', tempFile('batch', `${lines.join('\n')}\n`)])).stdout,
    ours: async (line) => (await served.palm([...line.split(' '), '--json'])).json,
  };
}

test('gammu sees the state of the SIM as we do, and unlocks it', async (context) => {
  const { served, theirs, ours } = await peers(context);
  await served.edit(SIM, (sim) => void (sim.pinEnabled = true));
  expect(await ours('sty status')).toMatchObject({ state: 'pin-required' });
  expect(await theirs('getsecuritystatus', 'entersecuritycode PIN 4711')).toMatch(
    /Waiting for PIN.*Security error/s,
  );
  expect(await ours('sty status')).toMatchObject({ state: 'pin-required', attempts: { pin: 2 } });
  expect(await theirs('entersecuritycode PIN 1234', 'getsecuritystatus')).toContain('Nothing to enter');
  expect(await ours('sty status')).toMatchObject({ state: 'ready', attempts: { pin: 3 } });
});

test('gammu reads the forwarding and the centre that we set, and we read its forwarding', async (context) => {
  const { theirs, ours } = await peers(context);
  await ours(`cfg forward no-answer ${ADA} --after 15s`);
  await ours('cfg smsc +447700900998');
  expect(await theirs('divert get noans voice', 'getsmsc 1 1', `divert set busy all ${OTHER}`)).toMatch(
    /voice\s+Timeout +: 15 seconds\s+Number +: \+447700900101\n.*"\+447700900998"/s,
  );
  expect(await ours('cfg forward busy')).toMatchObject(
    ['voice', 'data', 'fax'].map((name) => ({ active: true, classes: [name], number: OTHER })),
  );
});

test("we list gammu's call, and gammu ends it and answers the next", async (context) => {
  const { served, theirs, ours } = await peers(context);
  await theirs(`dialvoice ${ADA}`);
  await eventually(async () => (await served.edit(CALLS)).current[0]?.state === 'active');
  expect(await ours('spc list')).toMatchObject([
    { direction: 'outgoing', state: 'active', mode: 'voice', number: ADA },
  ]);
  await theirs('cancelcall');
  expect(await ours('spc list')).toEqual([]);
  await served.schedule('call', { number: OTHER, ringFor: 600_000 });
  await theirs('answercall');
  expect(await ours('spc list')).toMatchObject([{ direction: 'incoming', state: 'active', number: OTHER }]);
});
