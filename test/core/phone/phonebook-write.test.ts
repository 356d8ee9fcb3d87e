import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toSource } from '../../../src/core/contacts/collector.ts';
import { makeEntry } from '../../../src/core/contacts/entry.ts';
import { planImport } from '../../../src/core/contacts/plan.ts';
import { readBook } from '../../../src/core/phone/phonebook/read.ts';
import { destinationOf, updateBooks } from '../../../src/core/phone/phonebook/update.ts';
import { CHARSET_SERVICE } from '../../../src/core/virtual/services/charset.ts';
import { PHONEBOOK_SERVICES } from '../../../src/core/virtual/services/phonebook.ts';
import { PHONEBOOK } from '../../../src/core/virtual/services/phonebook/memory.ts';
import { SIM } from '../../../src/core/virtual/services/sim.ts';
import { WORDING_QUIRKS } from '../../../src/core/virtual/wording.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';
import { anyDetails, anyEntries, anyText, entry, readBooks } from '../contacts/support.ts';

/** One run of an import. */
function bring(
  device,
  entries,
  { book: code = 'SM', replace = true, onBackup = () => undefined, ...session } = {},
) {
  return device.session(async (phone) => {
    const book = await readBook(phone, code);
    const plan = planImport(
      book.entries,
      toSource({ book: code, entries }),
      await destinationOf(phone, book),
      { replace },
    );
    if (plan.problems.length > 0) throw new Error(plan.problems[0].message);
    return updateBooks(phone, [{ book, changes: plan.changes }], onBackup);
  }, session);
}

/** What the phone's memory holds, seen without the client. */
const held = async (device, book = 'SM') =>
  (await device.edit(PHONEBOOK))[book].map((each) => makeEntry({ ...each, book }));

async function phoneHolding(entries, quirks = [], book = 'SM') {
  const device = await memoryPhone({ quirks });
  await device.edit(PHONEBOOK, (books) => (books[book] = structuredClone(entries)));
  return device;
}

/** With these the work must fail or wait, which other tests show. */
const FATAL = ['cpbs-miscounts', 'cpbw-forgets', 'cpbs-hangs', 'book-refused', 'fd-locked'];
const VALUES = {
  charsets: '=GSM/UTF-8',
  'ucs2-missing': ',charsets=IRA/UTF-8/UCS2',
  'sim-slots': '=12',
  'sim-name-length': '=70',
};
const QUIRKS = [
  ...[CHARSET_SERVICE, ...PHONEBOOK_SERVICES].flatMap(({ quirks }) => Object.keys(quirks)),
  ...Object.keys(WORDING_QUIRKS),
  ...['no-echo', 'echo-always', 'echo-twice', 'chatter', 'old-output', 'no-chains'],
]
  .filter((name) => !FATAL.includes(name))
  .map((name) => name + (VALUES[name] ?? ''));

describe('any book, with the link cut at any command', () => {
  const name = fc.oneof(anyText(3), fc.stringMatching(/^[A-Za-zäñ@"€]{15}$/));
  const sim = anyEntries('SM', { slots: 12, most: 6, name });
  const cut = fc.tuple(fc.constantFrom('hang-up', 'hang-up-after'), fc.integer({ min: 2, max: 24 }));

  async function importThroughCut(device, [quirk, at], wanted, options) {
    device.phone.quirks.set(quirk, String(at));
    const first = await bring(device, wanted, options).catch((error) => error);
    device.phone.quirks.delete(quirk);
    if (first instanceof Error) expect(first).toMatchObject({ code: 'link-lost' });
    expect((await bring(device, wanted, options)).failure).toBeNull();
  }

  it.each(QUIRKS.map((quirk, seed) => [quirk, seed]))('is restored exactly under %s', async (quirk, seed) => {
    await fc.assert(
      fc.asyncProperty(sim, sim, cut, async (before, wanted, where) => {
        const device = await phoneHolding(before, ['sim-slots=12', quirk]);
        const options = quirk.startsWith('ucs2-missing') ? { charset: 'UTF-8' } : {};
        await importThroughCut(device, where, wanted, options);
        expect(await held(device)).toEqual(wanted);
        expect(await device.session(async (phone) => (await readBook(phone, 'SM')).entries, options)).toEqual(
          wanted,
        );
      }),
      { numRuns: 5, seed, endOnFailure: true },
    );
  });

  it('is merged with nothing doubled or lost', async () => {
    await fc.assert(
      fc.asyncProperty(sim, sim, cut, async (before, wanted, where) => {
        const [device, uncut] = [await phoneHolding(before), await phoneHolding(before)];
        await importThroughCut(device, where, wanted, { replace: false });
        await bring(uncut, wanted, { replace: false });
        expect(await held(device)).toEqual(await held(uncut));
        expect(await held(device)).toEqual(expect.arrayContaining(before));
      }),
      { numRuns: 15 },
    );
  });

  it('keeps its details in a book that has them', async () => {
    const book = anyEntries('ME', { name: anyText(9), most: 4, more: anyDetails(anyText(9)) });
    const quirk = fc.constantFrom('no-echo', 'ucs2-arguments', 'hex-unquoted', 'charsets=UTF-8');
    await fc.assert(
      fc.asyncProperty(book, quirk, cut, async (wanted, chosen, where) => {
        const device = await memoryPhone({ quirks: [chosen] });
        await importThroughCut(device, where, wanted, { book: 'ME' });
        expect(await held(device, 'ME')).toEqual(wanted);
      }),
      { numRuns: 20 },
    );
  });
});

describe('a write', () => {
  const OLD = [entry(1, 'Ada', '111'), entry(2, 'Ben', '222'), entry(3, 'Cy', '333')];

  it('is preceded by a backup of the book as it was, when something is lost', async () => {
    const device = await phoneHolding(OLD);
    expect((await bring(device, [...OLD, entry(4, 'Di', '4')])).backup).toBeNull();
    device.clearWire();
    let wireThen;
    const { backup } = await bring(device, [OLD[0]], { onBackup: () => (wireThen = device.wire()) });
    expect(wireThen).not.toContain('CPBW');
    expect((await readBooks(readFileSync(backup)))[0].entries).toEqual([...OLD, entry(4, 'Di', '4')]);
  });

  it('that the phone cuts is undone and reported, and then nothing is deleted', async () => {
    const device = await phoneHolding(OLD, ['cpbw-cuts=5']);
    const { failure } = await bring(device, [entry(1, 'Adelheid', '111'), entry(2, 'Bo', '222')]);
    expect(failure).toMatchObject({ exit: 7, message: expect.stringContaining('gave back "Adelh" 111') });
    expect(await held(device)).toEqual([OLD[0], entry(2, 'Bo', '222'), OLD[2]]);
  });

  it.each([
    ['cpbw-forgets', [entry(1, 'Al', '1')], 'verify-failed'],
    ['cpbw-forgets', [], 'verify-failed'],
    ['refuse=CPBW=1', [entry(1, 'Al', '1')], 'refused'],
  ])('under %s is a failure', async (quirk, wanted, code) => {
    const device = await phoneHolding([OLD[0]], [quirk]);
    expect((await bring(device, wanted)).failure).toMatchObject({ code, exit: 1 });
  });

  it('into an empty book finds out that UCS2 is only claimed', async () => {
    const device = await phoneHolding([], ['ucs2-missing,charsets=IRA/UTF-8/UCS2']);
    const wanted = [entry(1, 'Иван', '1'), entry(2, 'Ben', '2')];
    await bring(device, wanted);
    expect(await held(device)).toEqual(wanted);
  });

  it('is in UTF-8 where the names show that GSM means that', async () => {
    const before = [entry(1, 'Zoë', '1'), entry(2, 'a@b', '2')];
    const device = await phoneHolding(before, ['charsets=GSM', 'utf8-as-gsm']);
    const wanted = [...before, entry(3, 'äЖ', '3')];
    expect((await bring(device, wanted)).done).toHaveLength(1);
    expect(await held(device)).toEqual(wanted);
  });

  it.each([
    'numeric',
    'at-prompt',
    'needs-wake',
    'split-bytes',
    'sim-busy',
    'cpin-no-ok',
    'late-reply=CPBW=2@50',
    'reboot=CPBW=2',
  ])('is finished, at the latest by a second run, under %s', async (quirk) => {
    const device = await phoneHolding(OLD, ['sim-slots=4', quirk]);
    const wanted = [entry(2, 'Иван', '+44'), entry(4, 'A name of twenty-two ä', '4')];
    await bring(device, wanted).catch((error) => {
      expect(error.code).toBe('phone-restarted');
      return bring(device, wanted);
    });
    expect(await held(device)).toEqual(wanted);
  });

  it('is refused beforehand when no character set has the name', async () => {
    const device = await phoneHolding(OLD, ['charsets=GSM/IRA']);
    await expect(bring(device, [entry(1, 'Иван', '1')])).rejects.toThrow("cannot be written in the phone's");
    expect((await bring(device, [entry(1, '@ä"\\\r€', '1')])).failure).toBeNull();
    expect(await held(device)).toEqual([entry(1, '@ä"\\\r€', '1')]);
  });

  it.each(['UCS2', 'UTF-8', 'GSM', 'IRA'])('in %s lets no name run a command', async (charset) => {
    const device = await phoneHolding(OLD, [`charsets=${charset}`]);
    const wanted = [...OLD, entry(4, '";+CPBW=1;+X="', '4'), entry(5, '\rAT+CPBW=2\r', '5')];
    await bring(device, wanted);
    expect(await held(device)).toEqual(wanted);
  });

  it('gets past a modem that stores escapes as they are, or else fails', async () => {
    let stored = null;
    const listing = () => (stored === null ? 'OK' : `+CPBR: 1,"5",129,"${stored}"\nOK`);
    const writes = ['\\52en\\05', 'Ren\x05', '\\61\\00b', null].map((text) => [
      text === null ? 'AT+CPBW=1' : `AT+CPBW=1,"5",129,"${text}"`,
      () => ((stored = text), 'OK'),
    ]);
    const modem = () =>
      scriptedModem({
        'AT+CPBS?': '+CPBS: "SM"\nOK',
        'AT+CSCS?': '+CSCS: "GSM"\nOK',
        'AT+CPBR=?': '+CPBR: (1-1),40,14\nOK',
        'AT+CPBR=1': listing,
        ...Object.fromEntries(writes),
      });
    const { failure } = await bring(modem(), [entry(1, 'a@b', '5')]);
    expect([failure.code, stored]).toEqual(['verify-failed', null]);
    expect([(await bring(modem(), [entry(1, 'René', '5')])).failure, stored]).toEqual([null, 'Ren\x05']);
    await bring(modem(), [entry(1, 'a@b', '5')]);
    expect(stored).toBe('Ren\x05');
  });

  it('says that the book was changed when the SIM goes before anything is read back', async () => {
    const modem = scriptedModem({
      'AT+CPBS?': '+CPBS: "SM",0,1\nOK',
      'AT+CSCS?': '+CSCS: "IRA"\nOK',
      'AT+CPBR=?': '+CPBR: (1-1),40,14\nOK',
      'AT+CPBW=1,"5",129,"Al"': 'OK',
      'AT+CPBR=1': ['OK', '+CME ERROR: 10'],
    });
    await expect(bring(modem, [entry(1, 'Al', '5')])).rejects.toMatchObject({
      exit: 5,
      message: expect.stringContaining('more may have been made'),
    });
  });

  it('has the bytes of 27.007, 8.14', async () => {
    const modem = scriptedModem({
      'AT+CPBS?': '+CPBS: "SM",0,2\nOK',
      'AT+CSCS?': '+CSCS: "UCS2"\nOK',
      'AT+CPBR=?': '+CPBR: (1-2),40,14,14,14,30\nOK',
      'AT+CPBR=1,2': 'OK',
      'AT+CPBW=2,"+447700900123",145,"0416","0047","112",129,,"006100400062"': 'OK',
      'AT+CPBR=2': '+CPBR: 2,"+447700900123",145,"0416",0,"0047","112",129,"","006100400062"\nOK',
    });
    const wanted = entry(2, 'Ж', '+447700900123', { group: 'G', secondNumber: '112', email: 'a@b' });
    expect(await bring(modem, [wanted])).toMatchObject({ failure: null, done: [{ after: wanted }] });
  });
});

describe('the fixed dialling book', () => {
  const WANTED = [entry(1, 'Ada', '111', { book: 'FD' }), entry(2, 'Ж', '222', { book: 'FD' })];
  const withPin2 = (pin2) => ({
    book: 'FD',
    secrets: { stored: (kind) => (kind === 'PIN2' ? pin2 : null), ask: null },
  });

  it.each(['no-echo', 'fd-locked', 'ucs2-arguments'])('is written with PIN2 under %s', async (quirk) => {
    const device = await memoryPhone({ quirks: [quirk] });
    await expect(bring(device, WANTED, withPin2(null))).rejects.toMatchObject({ code: 'pin2-required' });
    await bring(device, WANTED, withPin2('5678'));
    expect(await held(device, 'FD')).toEqual(WANTED);
  });

  it('costs one attempt for a wrong PIN2, however often the job runs', async () => {
    const device = await memoryPhone();
    await expect(bring(device, WANTED, withPin2('0000'))).rejects.toMatchObject({ code: 'pin-wrong' });
    await expect(bring(device, WANTED, withPin2('0000'))).rejects.toMatchObject({ code: 'pin-withheld' });
    expect((await device.edit(SIM)).attempts.pin2).toBe(2);
  });

  it('gets PIN2 through +CPBS where the SIM does not ask for it', async () => {
    const modem = scriptedModem({
      'AT+CPBS?': '+CPBS: "FD",1,2\nOK',
      'AT+CSCS?': '+CSCS: "IRA"\nOK',
      'AT+CPBR=?': '+CPBR: (1-2),20,14\nOK',
      'AT+CPBR=1,2': '+CPBR: 1,"111",129,"Ada"\nOK',
      'AT+CPBW=1': ['+CME ERROR: 3', 'OK'],
      'AT+CPBS="FD","5678"': 'OK',
      'AT+CPBR=1': 'OK',
    });
    expect((await bring(modem, [], withPin2('5678'))).failure).toBeNull();
    expect(modem.commands).toContain('AT+CPBS="FD","5678"');
  });
});
