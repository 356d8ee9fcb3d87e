import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { TOOLKIT } from '../../src/core/virtual/services/toolkit/card.ts';
import { corpus, tempFile } from '../support/files.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const ACTS = /ATD|\+CMGS/;
const respond = (head, rest) => `AT+CUSATT="810301${head}82028281${rest}"`;
const choose = (item) => `AT+CUSATE="D3078202018190010${item}"`;
const exchange = (phone) => phone.commands().filter((command) => /^AT\+CUSAT[ET]=/.test(command));
const expectIdle = async (phone) => expect((await phone.edit(TOOLKIT)).commands).toEqual([]);
const JOIN = ['cat', '-s', 'Extras', '-s', 'Newsletter', '-i', 'y', '--json'];

describe('a whole session', () => {
  it('lists the menu, also on a SIM that offers it only once', async () => {
    const phone = await servedPhone({ quirks: ['toolkit-once'] });
    const first = await phone.palm(['cat']);
    expect(first).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringMatching(/^1\tBalance\n2\tTop up\n/),
    });
    expect(phone.commands()).toContain('AT+CUSATA=1');
    expect(exchange(phone)).toEqual([respond('0500', '830100'), respond('2580', '830100')]);
    expect((await phone.palm(['cat', 'menu'])).stdout).toBe(first.stdout);
  });

  it('follows choices and input', async () => {
    const phone = await servedPhone();
    const { json } = await phone.palm(['cat', '--select', '3,1', '--input', 'Я"', '--json']);
    expect(json).toMatchObject({ status: 'done', text: 'Hello, Я"', family: 'standard' });
    expect(exchange(phone).slice(2)).toEqual([
      choose(3),
      respond('2400', '830100900101'),
      respond('2303', '8301008D0508042F0022'),
      respond('2180', '830100'),
    ]);
  });

  it.each([
    [['-s', 'Top up'], 2, /asks "Voucher code" \(4 to 8 digits\)/],
    [['-s', 'Extras', '-s', 'Nothing'], 1, /no item "Nothing"/],
    [['-s', 'Balance', '-i', '1'], 1, /without asking for --input/],
    [['-s', 'Call'], 2, /would call \+447700900151/],
    [['-s', '3,2', '-i', 'y'], 2, /would send a message to \+447700900150/],
    [['-s', '3,3', '--yes'], 6, /launch-browser https:\/\/example.org/],
  ])('%j fails, does nothing and leaves the SIM idle', async (args, code, message) => {
    const phone = await servedPhone();
    expect(await phone.palm(['cat', ...args])).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
    });
    expect(phone.wire()).not.toMatch(ACTS);
    await expectIdle(phone);
  });

  it("sends the SIM's message once with --yes, and not in a dry run", async () => {
    const phone = await servedPhone();
    const { json } = await phone.palm([...JOIN, '--yes', '--dry-run']);
    expect(json).toMatchObject({ status: 'dry-run', withheld: [expect.stringContaining('+447700900150')] });
    expect(phone.wire()).not.toMatch(ACTS);
    expect((await phone.palm([...JOIN, '--yes'])).json).toMatchObject({ status: 'done', text: 'Joined' });
    expect(phone.commands().filter((line) => /^(AT\+CMGS|0001)/.test(line))).toEqual([
      'AT+CMGS=17',
      '0001000C9144770009100500F004CA67D209',
    ]);
  });

  it('gives a secret once, and keeps it out of the trace', async () => {
    const phone = await servedPhone();
    const trace = tempFile('trace');
    const result = await phone.palm(['cat', '-s', 'Vault', '--trace', trace], {
      env: { PALM_CAT_SECRET: '1357' },
    });
    expect(result.code).toBe(2);
    expect(exchange(phone).slice(-2)).toEqual([
      respond('2304', '8301008D050431333537'),
      respond('2304', '830110'),
    ]);
    expect(readFileSync(trace, 'utf8')).toContain('AT+CUSATT="8103012304<hidden>');
    expect(readFileSync(trace, 'utf8') + result.stderr).not.toContain('31333537');
  });

  it('asks a person at each step, and frees the SIM at Ctrl-C', async () => {
    const phone = await servedPhone();
    const terminal = palmOnTerminal(['cat'], { env: { PALM_PORT: phone.port } });
    for (const [prompt, keys] of [
      [/Choose \(q quit.*: $/, 'bal\r'],
      [/£12\.50\nEnter for OK.*: $/, '\r'],
      [/Choose \(q quit.*: $/, '4\r'],
      [/call \+447700900151.*\[y\/N\] $/, 'n\r'],
      [/Choose \(q quit.*: $/, '2\r'],
      [/Voucher code.*: $/, '1\r'],
      [/Sorry, the SIM asks for 4 to 8 digits: $/, '\x03'],
    ]) {
      await terminal.waitFor(prompt);
      terminal.type(keys);
    }
    expect((await terminal.done).code).toBe(130);
    expect(exchange(phone)).toContain(respond('1000', '830122'));
    expect(phone.wire()).not.toMatch(ACTS);
    await expectIdle(phone);
  });
});

describe('a step at a time', () => {
  it('selects, shows, responds and terminates, where the modem repeats nothing', async () => {
    const phone = await servedPhone({ quirks: ['toolkit-once'] });
    const step = async (...args) => (await phone.palm(['cat', ...args, '--json'])).json;
    expect((await step('select', 'Extras')).next).toMatchObject({ command: 'select-item', text: 'Extras' });
    expect((await step('pending')).items).toHaveLength(5);
    expect((await step('respond', '--select', 'Greeting')).next.text).toBe('Your name');
    expect(await step('terminate')).toEqual({ terminated: true, command: 'get-input' });
    expect(exchange(phone).slice(2)).toEqual([
      choose(3),
      respond('2400', '830100900101'),
      respond('2303', '830110'),
    ]);
    expect((await phone.palm(['cat', 'pending'])).code).toBe(1);
  });

  it('dials only when the call is accepted', async () => {
    const phone = await servedPhone();
    await phone.palm(['cat', 'select', 'Call']);
    expect((await phone.palm(['cat', 'respond', '--json'])).error.code).toBe('confirmation-required');
    expect((await phone.palm(['cat', 'call', 'reject'])).stdout).toBe('Rejected the call to +447700900151\n');
    expect(exchange(phone).at(-1)).toBe(respond('1000', '830122'));
    await phone.palm(['cat', 'select', 'Call']);
    expect(phone.wire()).not.toMatch(ACTS);
    expect((await phone.palm(['cat', 'call', 'accept'])).code).toBe(0);
    expect(phone.commands().filter((line) => ACTS.test(line))).toEqual(['ATD+447700900151;']);
    expect(exchange(phone).at(-1)).toBe(respond('1000', '830100'));
  });

  it('sends the events that the SIM asked for, and any envelope', async () => {
    const phone = await servedPhone();
    expect((await phone.palm(['cat', 'event', 'language', 'DE'])).code).toBe(0);
    expect((await phone.palm(['cat', 'event', 'browser-end'])).code).toBe(1);
    expect(exchange(phone).at(-1)).toBe('AT+CUSATE="D60B99010782028281AD026465"');
    const { json } = await phone.palm(['cat', 'envelope', 'd30782020181900101', '--json']);
    expect(json.next.text).toBe('Your balance is £12.50');
    expect(exchange(phone).at(-1)).toBe(choose(1));
  });

  it('sets and reads the profile', async () => {
    const phone = await servedPhone();
    const { json } = await phone.palm(['cat', 'profile', '--set', '000003', '--language', 'fr', '--json']);
    expect(json).toMatchObject({
      profile: '000003',
      facilities: ['display-text', 'get-inkey'],
      language: 'fr',
    });
    expect(phone.commands()).toEqual(
      expect.arrayContaining(['AT+CLAN="fr"', 'AT+CUSATW=0,"000003"', 'AT+CUSATD=1']),
    );
  });
});

describe('decode', () => {
  it('reads the corpus from stdin', async (context) => {
    const lines = readFileSync(corpus(context, 'stk.jsonl'), 'utf8').trim().split('\n');
    const cases = lines.map((line) => JSON.parse(line));
    const result = await palm(['cat', 'decode', '--json', '-'], {
      input: cases.map(({ hex }) => hex).join('\r\n'),
    });
    expect(result.lines).toMatchObject(cases.map((each) => each.expect));
  });

  it("takes a modem's lines, goes on after a bad one, and shows controls escaped", async () => {
    const input = 'AT+CUSATA=1\nOK\nD0FF\n+CUSATP: "D0108103012180820281028D0508001B0063"\n+CUSATEND\n';
    const result = await palm(['cat', 'decode'], { input });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/^palm: line 3: [^\n]*\n$/) });
    expect(result.stdout).toMatch(/^display-text: \\\w+c\n/);
  });
});
