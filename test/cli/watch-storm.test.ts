import { expect, it } from 'vitest';
import { searchInbox } from '../../src/core/mail/inbox/search.ts';
import { addApp } from '../support/apps.ts';
import { heldBy, incoming, NUMBER, sentBy } from '../support/messages.ts';
import { eventually } from '../support/run.ts';
import { linesOf, pendingJobs, quietPhone } from '../support/watch.ts';

const TOTAL = 500;
const WAVE = 20;

it(
  'keeps 500 messages, once each, amid unplugs, kills and other commands',
  { timeout: 900_000 },
  async () => {
    // The upsets strike at seeded counts of commands, so they fall inside the exchange and not between messages.
    let seed = 1904;
    const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
    const struck = { unplugs: 0, kills: 0 };
    let fuse = Infinity;
    let strike = () => undefined;
    const served = await quietPhone({
      onReceive: (text) => void (/CMG[RDL]/.test(text) && --fuse === 0 && setTimeout(strike, random(6))),
    });
    await addApp('log', 'sms', 'echo "${PALM_TEXT%% *}" >> handled');
    const startWatch = () => served.startPalm(['watch', '--events', 'sms,call', '--poll', '1s']);
    let watch = startWatch();
    const upsets = [
      () => (struck.unplugs++, served.phone.hangUp()),
      () => (struck.kills++, watch.child.kill('SIGKILL'), (watch = startWatch())),
    ];
    const rivals = [
      ['sms', 'send', NUMBER, 'rival'],
      ['phb', 'export'],
      ['sms', 'list'],
      ['sms', 'receive'],
    ];

    const textOf = (index) => `m${index} ${index % 10 === 0 ? 'long '.repeat(70) : 'short'}`;
    const results = [];
    for (let wave = 0; wave < TOTAL / WAVE; wave++) {
      [fuse, strike] = [1 + random(WAVE * 2), upsets[wave % 2]];
      const indexes = Array.from({ length: WAVE }, (_, at) => wave * WAVE + at);
      await served.schedule('sms', {
        pdus: indexes.flatMap((index) => incoming(textOf(index), { partRef: index % 256 })),
      });
      const words = rivals[(wave >> 1) % rivals.length];
      const rival =
        wave % 3 === 0 ? null : served.palm(words).then((result) => results.push({ words, ...result }));
      await eventually(() => new Set(linesOf('handled')).size >= (wave + 1) * WAVE, `wave ${wave}`, 120_000);
      await rival;
    }
    await eventually(async () => pendingJobs().length === 0 && (await heldBy(served)).length === 0);

    const inbox = [...searchInbox({}, 'oldest', (error) => expect.fail(error.message))];
    const expected = Array.from({ length: TOTAL }, (_, index) => textOf(index));
    expect(inbox.map(({ text }) => text).sort()).toEqual(expected.sort());
    expect(new Set(linesOf('handled')).size).toBe(TOTAL);
    // A kill can cut off only the one run that a handler has in hand.
    expect(linesOf('handled').length).toBeLessThanOrEqual(TOTAL + struck.kills);
    expect(Math.min(struck.unplugs, struck.kills)).toBeGreaterThanOrEqual(10);
    // An unplug may fail a rival, but the watcher never keeps the port from one.
    expect(results.filter(({ code }) => ![0, 3, 8].includes(code))).toEqual([]);
    const sends = results.filter(({ words }) => words[1] === 'send');
    const { length: sent } = await sentBy(served);
    expect(sent).toBeGreaterThanOrEqual(sends.filter(({ code }) => code === 0).length);
    expect(sent).toBeLessThanOrEqual(sends.filter(({ code }) => code !== 3).length);
  },
);
