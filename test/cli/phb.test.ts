import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { PHONEBOOK } from '../../src/core/virtual/services/phonebook/memory.ts';
import { fixture, tempFile } from '../support/files.ts';
import { modemOnLine } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const START = PHONEBOOK.initial();
const phb = (served, words, options?) => served.palm(['phb', ...words], options);
const writes = (served) => served.commands().filter((command) => /^AT\+CPBW=\d/.test(command));
const names = async (served, book = 'SM') => (await served.edit(PHONEBOOK))[book].map(({ name }) => name);
const many = (amount) =>
  Array.from({ length: amount }, (_, at) => ({
    index: at + 1,
    name: `Имя ${at}`,
    number: `${900 + at}`,
    type: 129,
  }));

describe('export', () => {
  it('writes a private file that is the same each time, in few commands', async () => {
    const served = await servedPhone();
    const file = tempFile('sim.json');
    expect(await phb(served, ['export', '-o', file])).toMatchObject({ code: 0, stderr: '' });
    expect(served.commands()).toEqual([
      ...['AT+CPIN?', 'AT+CPBS?', 'AT+CPBR=?', 'AT+CSCS?', 'AT+CSCS="UCS2"'],
      ...['AT+CPBR=1,100', 'AT+CPBR=101,200', 'AT+CPBR=201,250', 'AT+CSCS="IRA"'],
    ]);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    const again = await phb(served, ['export']);
    expect(again.stdout).toBe(readFileSync(file, 'utf8'));
    expect(again.json).toMatchObject({
      format: 'palm-phonebook',
      version: 1,
      books: [{ book: 'SM', capacity: 250, entries: START.SM }],
    });
  });

  it.each([
    ['hang-up=CPBR=101', 3],
    ['cpbs-miscounts', 1],
  ])('leaves the last backup alone under %s', async (quirk, code) => {
    const served = await servedPhone({ quirks: [quirk, 'sim-slots=110'] });
    const file = tempFile('sim.json', 'the last good backup');
    expect((await phb(served, ['export', '-o', file])).code).toBe(code);
    expect(readFileSync(file, 'utf8')).toBe('the last good backup');
    expect(readdirSync(path.dirname(file))).toEqual(['sim.json']);
  });

  it('saves what it can read when told to ignore the count', async () => {
    const served = await servedPhone({ quirks: ['cpbs-miscounts', 'sim-slots=20'] });
    const { code, json, stderr } = await phb(served, ['export', '--ignore-count']);
    expect([code, json.books[0].entries.length]).toEqual([0, 10]);
    expect(stderr).toContain('counts 11 entries in SM but gave 10');
  });

  it('takes every book that it can, names the others, and spares a fuller backup', async () => {
    const served = await servedPhone({ quirks: ['fd-locked', 'book-refused=MC'] });
    const file = tempFile('all.json');
    const partial = await phb(served, ['export', '--book', 'all', '-o', file, '--json']);
    expect(partial).toMatchObject({ code: 7, json: { unread: ['FD', 'MC'], entries: 20 } });
    expect(partial.error.message).toMatch(/FD: the SIM asks for its PIN2\n {2}MC: /);
    const fuller = readFileSync(file, 'utf8').replaceAll('"DC"', '"MC"');
    writeFileSync(file, fuller);
    expect((await phb(served, ['export', '--book', 'all', '-o', file])).stderr).toContain('left as it was');
    expect(readFileSync(file, 'utf8')).toBe(fuller);
  });

  it('spares a backup when the SIM shows no slots at all', async () => {
    const modem = await modemOnLine({
      'AT+CPBS?': '+CPBS: "SM",0,0\nOK',
      'AT+CPBR=?': '+CPBR: (1-0),0,0\nOK',
    });
    const backup = 'book,index,name,number,type\r\nSM,1,Ada,111,129\r\n';
    const file = tempFile('sim.csv', backup);
    const { code, stderr } = await palm(['-p', modem.port, 'phb', 'export', '-o', file]);
    expect([code, readFileSync(file, 'utf8')]).toEqual([1, backup]);
    expect(stderr).toContain('SM has no slots');
  });

  it('puts the phone back when it is cancelled', async () => {
    const served = await servedPhone({ baud: 115200 });
    await served.edit(PHONEBOOK, (books) => (books.ME = many(500)));
    const running = served.startPalm(['phb', 'export', '--book', 'ME']);
    await eventually(() => served.wire().includes('AT+CPBR=1,'));
    running.child.kill('SIGINT');
    expect(await running.done).toMatchObject({ code: 130, stdout: '' });
    expect(served.commands().slice(-2)).toEqual(['AT+CSCS="IRA"', 'AT+CPBS="SM"']);
  });
});

describe('import', () => {
  it.each(['json', 'csv', 'vcf', 'pdb'])(
    'restores a %s backup on another SIM byte for byte',
    async (format) => {
      const served = await servedPhone();
      const [first, second] = [tempFile(`a.${format}`), tempFile(`b.${format}`)];
      await phb(served, ['export', '-o', first, '--pdb-encoding', 'utf-8']);
      await served.edit(PHONEBOOK, (books) => (books.SM = [START.SM[0], ...many(11).slice(8)]));
      const restored = await phb(served, ['import', first, '--replace', '--yes']);
      expect(restored).toMatchObject({ code: 0, stderr: '' });
      expect(restored.stdout).toMatch(/^Safety backup: (.*\.json)\nSM: 9 added, 3 deleted, 1 unchanged\n$/);
      await phb(served, ['export', '-o', second, '--pdb-encoding', 'utf-8']);
      expect(readFileSync(second)).toEqual(readFileSync(first));
    },
  );

  it('writes nothing for an unchanged backup of all books', async () => {
    const served = await servedPhone();
    const input = (await phb(served, ['export', '--book', 'all'])).stdout;
    const result = await phb(served, ['import', '-', '--replace', '--json'], { input });
    expect(result.json).toMatchObject({
      books: ['SM', 'ME', 'ON', 'FD'],
      unchanged: 15,
      backup: null,
      changes: [],
    });
    expect(writes(served)).toEqual([]);
  });

  it('lists every problem by row and touches nothing, until told how to go on', async () => {
    const served = await servedPhone({ quirks: ['sim-slots=10'] });
    const rows = [
      'Name;Phone',
      'Анастасия Соколовская;111',
      'Ben;4.47701E+11',
      'Cy;222',
      'Di;',
      'Ed;333',
      'Flo;444',
    ];
    const file = tempFile('people.csv', rows.join('\n'));
    const refused = await phb(served, ['import', file]);
    expect(refused.code).toBe(2);
    expect(refused.stderr).toMatch(
      /1 contact with no number.*row 2: .* too long.*row 3: .* spreadsheet.*row 7: .* too many entries/s,
    );
    const lenient = ['import', file, '--truncate', '--skip-invalid'];
    expect((await phb(served, [...lenient, '--dry-run'])).stdout).toContain('+ SM 9 "Анастасия Соко" 111\n');
    expect(writes(served)).toEqual([]);
    expect((await phb(served, [...lenient, '--json'])).json).toMatchObject({
      added: 2,
      truncated: 1,
      skipped: 3,
    });
    expect((await names(served)).slice(8, 10)).toEqual(['Анастасия Соко', 'Cy']);
  });

  it('wipes a book only with every flag that says so', async () => {
    const served = await servedPhone();
    const replace = (input, ...flags) =>
      phb(served, ['import', '-', '--replace', '--json', ...flags], { input });
    expect((await replace('', '--yes')).error.message).toBe('stdin is empty');
    expect((await replace('name,number\n', '--yes')).error.hint).toContain('--allow-empty');
    expect((await replace('', '--allow-empty')).error.code).toBe('confirmation-required');
    expect(writes(served)).toEqual([]);
    const { backup } = (await replace('', '--allow-empty', '--yes')).json;
    expect(await names(served)).toEqual([]);
    await phb(served, ['import', backup]);
    expect((await served.edit(PHONEBOOK)).SM).toEqual(START.SM);
  });

  it('finishes after a kill', async () => {
    let running;
    const onReceive = (text) => void (text.includes('AT+CPBW=17,') && running?.child.kill('SIGKILL'));
    const served = await servedPhone({ onReceive });
    const file = tempFile('many.json', JSON.stringify(many(30)));
    const words = ['phb', 'import', file, '--replace', '--yes'];
    running = served.startPalm(words);
    expect(await running.done).toMatchObject({
      signal: 'SIGKILL',
      stdout: expect.stringContaining('Safety backup'),
    });
    running = undefined;
    served.clearWire();
    expect((await served.palm(words)).code).toBe(0);
    expect((await served.edit(PHONEBOOK)).SM).toEqual(many(30));
    expect(writes(served)).toHaveLength(13);
  });

  it('asks on a terminal, for consent and for PIN2', async () => {
    const served = await servedPhone();
    const file = tempFile('fixed.csv', 'Home,02079460000');
    const terminal = palmOnTerminal(['-p', served.port, 'phb', 'import', file, '--book', 'FD', '--replace']);
    await terminal.waitFor(/overwrite or delete 1 entry of FD/);
    terminal.type('y\r');
    await terminal.waitFor(/PIN2.*:/);
    terminal.type('5678\r');
    expect((await terminal.done).code).toBe(0);
    expect(await names(served, 'FD')).toEqual(['Home']);
  });
});

it('lists books, counting by reading where it must', async () => {
  const { json } = await phb(await servedPhone({ quirks: ['cpbs-no-counts'] }), ['books', '--json']);
  expect(json.map(({ book }) => book)).toEqual(Object.keys(START));
  expect(json[0]).toMatchObject({
    used: 10,
    total: 250,
    capacity: 250,
    nameLength: 30,
    numberLength: 40,
    writable: true,
  });
});

it('lists, gets and finds', async () => {
  const served = await servedPhone();
  expect((await phb(served, ['list', '--book', 'mc'])).stdout).toBe('MC\t1\t\t+447700900199\n');
  expect((await phb(served, ['get', '1', '-b', 'ME', '--json'])).json).toMatchObject(START.ME[0]);
  expect((await phb(served, ['find', 'BJORN', '--json'])).json).toMatchObject([START.SM[1]]);
  expect(await phb(served, ['find', 'nobody', '--json'])).toMatchObject({ code: 1, json: [] });
});

it('adds, edits and deletes', async () => {
  const served = await servedPhone();
  const add = ['add', 'Noor', '+44 (0)7700 900-321', '--json'];
  expect((await phb(served, add)).json).toMatchObject({ index: 9, number: '+447700900321', changed: true });
  expect((await phb(served, add)).json).toMatchObject({ index: 9, changed: false });
  expect((await phb(served, [...add, '--index', '1'])).error.message).toContain('holds "Ada Moss"');
  const edited = await phb(served, ['edit', '9', '--number', '0123', '--json']);
  expect(edited.json).toMatchObject({ name: 'Noor', number: '0123', type: 129, backup: expect.any(String) });
  expect((await phb(served, ['delete', '1', '2', '--json'])).json.deleted).toBe(2);
  expect((await phb(served, ['delete', '--all', '--json'])).error.code).toBe('confirmation-required');
  expect(await names(served)).toEqual(
    [...START.SM.slice(2, 8), { name: 'Noor' }, ...START.SM.slice(8)].map((each) => each.name),
  );
});

it('copies one book into another', async () => {
  const served = await servedPhone();
  expect((await phb(served, ['copy', '--from', 'SM', '--to', 'ME'])).stdout).toBe('ME: 10 added\n');
  expect((await names(served, 'ME')).sort()).toEqual(
    [...START.SM, ...START.ME].map(({ name }) => name).sort(),
  );
});

it('compares a file with the phone and with another file', async () => {
  const served = await servedPhone();
  const file = tempFile('sim.csv');
  await phb(served, ['export', '-o', file]);
  expect(await phb(served, ['diff', file])).toMatchObject({ code: 0, stdout: '', stderr: '' });
  const input = readFileSync(file, 'utf8').replace('Ada Moss', 'Ada Fry');
  const stdout = '~ SM 1 "Ada Moss" +447700900101 -> "Ada Fry" +447700900101\n';
  expect(await phb(served, ['diff', '-'], { input })).toMatchObject({ code: 1, stdout });
  expect(await palm(['phb', 'diff', file, '-'], { input })).toMatchObject({ code: 1, stdout });
});

it('converts with no phone, and refuses a huge file unread', async () => {
  const { stdout } = await palm(['phb', 'convert', fixture('formats/palm-phonebook-v1.pdb'), '--excel']);
  expect(stdout).toContain('\r\nSM,2,\'=Иван,"=""07700900456""",161,');
  const huge = tempFile('huge.vcf', '');
  truncateSync(huge, 51 * 1024 * 1024);
  expect((await palm(['phb', 'convert', huge, '--json'])).error.code).toBe('too-large');
});

it.each([
  [['add', 'Ada', '12;+CPBW=1'], 'bad-number'],
  [['add', 'Ada', '1', '--book', 'MC'], 'not-allowed'],
  [['export', '--book', 'S"M'], 'usage'],
])('refuses %j before it needs a phone', async (words, code) => {
  expect((await palm(['phb', ...words, '--json'])).error.code).toBe(code);
});
