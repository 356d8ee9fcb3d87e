import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LINE } from '../../../src/core/serial/port.ts';
import { formatEvent, parseSettings, parseTrace, SECRET } from '../../../src/core/serial/trace/format.ts';
import { TraceRecorder } from '../../../src/core/serial/trace/recorder.ts';
import { fixture, tempFile } from '../../support/files.ts';
import { opened } from '../../support/line.ts';
import { servedPhone } from '../../support/phone.ts';
import { palm } from '../../support/run.ts';

/** Records steps such as ['>', text] and ['<', text]. */
function record(steps, file = tempFile('t.trace')) {
  let listener;
  const bare = { name: 'modem', listen: (given) => (listener = given), write() {}, close() {} };
  const port = new TraceRecorder(file, 'test', expect.unreachable).record(bare, DEFAULT_LINE);
  port.listen({ data() {} });
  for (const [kind, text] of steps) (kind === '>' ? port.write : listener.data)(Buffer.from(text, 'latin1'));
  port.close();
  const events = parseTrace(fs.readFileSync(file, 'utf8'));
  const joined = (kind) => events.flatMap((event) => (event.kind === kind ? event.text : [])).join('');
  return { file, sent: joined('>'), received: joined('<') };
}

const pieces = (kind, text, size) =>
  text.match(new RegExp(`[^]{1,${size}}`, 'g')).map((piece) => [kind, piece]);

describe('secrets', () => {
  const commands = [
    'AT+CPIN="7979"',
    'at+cpin = 97979797,7979',
    'AT+CLCK="SC",1,"7979"',
    'AT+CPWD="SC","7979","9797"',
    'AT+CGAUTH=1,1,"me","7979"',
    'AT+CGLA=1,26,"01200001083739373937393739"',
    'ATD**04*7979*9797*9797#;',
    'AT+CSIM=26,"00200001083739373937393739"',
  ];

  test.each(commands)(
    '%s is hidden however it and its echo are split, and still replays',
    async (command) => {
      for (const size of [1, 2, 3, 5, 11, 99]) {
        const steps = [
          ...pieces('>', `${command}\r`, size),
          ...pieces('<', `${command}\r\r\nOK\r\n`, size),
          ['>', 'ATI\r'],
          ['<', 'Acme\r\n'],
        ];
        const { file, sent, received } = record(steps);
        expect(sent + received).not.toMatch(/[79]/);
        expect(received).toBe(`${sent.split('\r')[0]}\r\r\nOK\r\nAcme\r\n`);
        const other = command.replaceAll('79', '555');
        const { say, hears } = await opened(`replay:${file}`);
        await say(`${other}\rATI\r`);
        await hears(`${other}\r\r\nOK\r\nAcme`);
      }
    },
  );

  test('so is one that is typed and echoed a key at a time, with a correction', () => {
    const keys = [...'AT+CPX\x7fIN=7979\r'];
    const { sent, received } = record([
      ...keys.flatMap((key) => [
        ['>', key],
        ['<', key === '\x7f' ? '\b \b' : key],
      ]),
      ['<', '\r\nOK\r\n'],
    ]);
    expect(sent).toBe(`AT+CPX\x7fIN=${SECRET}\r`);
    expect(received).toBe(`AT+CPX\b \bIN=${SECRET}\r\r\nOK\r\n`);
  });

  test.each([
    ['cut by an unsolicited code', 'AT+CPIN="7\r\nRING\r\n9\r\n+CREG: 1\r\n79"\r\r\nOK\r\n'],
    ['that lost a letter', 'AT+CPN="7979"\r\r\n+CME ERROR: 16\r\n'],
    ['that comes twice', 'AT+CPIN="7979"\rAT+CPIN="7979"\r\r\nOK\r\n'],
  ])('and an echo %s', (_, echo) => {
    const { received } = record([['>', 'AT+CPIN="7979"\r'], ...pieces('<', echo, 1)]);
    expect(received).not.toMatch(/[79]/);
    expect(received).toMatch(/(OK|ERROR: 16)\r\n$/);
  });

  test('and a password that the modem gives back, but not a query', () => {
    const { sent, received } = record([
      ['>', 'AT+CPIN=?\rAT+CGAUTH?\r'],
      ...pieces('<', '+CGAUTH: 1,1,"me","7979"\r\n', 4),
    ]);
    expect([sent, received]).toEqual(['AT+CPIN=?\rAT+CGAUTH?\r', `+CGAUTH: 1,1,${SECRET}\r\n`]);
  });
});

describe('the format', () => {
  test('keeps any bytes, on one printable line', () => {
    const text = fc.array(
      fc.oneof(
        fc.nat(255).map((code) => String.fromCharCode(code)),
        fc.constantFrom('<hidden>', '\\x41', '"', SECRET),
      ),
    );
    fc.assert(
      fc.property(text, (parts) => {
        const event = { time: 1500, link: 2, kind: '<', text: parts.join('') };
        expect(formatEvent(event)).toMatch(/^[ -~]+\n$/);
        expect(parseTrace(`palm-trace 1\n${formatEvent(event)}`)).toEqual([{ ...event, lineNumber: 2 }]);
      }),
    );
  });

  test('version 1 opens whole, and plays', async () => {
    const file = fixture('formats/palm-trace-v1.trace');
    expect(
      parseTrace(fs.readFileSync(file, 'utf8'))
        .map(({ kind }) => kind)
        .join(' '),
    ).toBe('open set > < > < lost close open > < close');
    expect(parseSettings(fs.readFileSync(file, 'utf8'))).toEqual({ init: 'ATE0' });
    const first = await opened(`replay:${file}`);
    await first.say('AT+CPIN="0000"\r');
    await first.hears('AT+CPIN="0000"\r\r\nOK\r\n');
    await first.say('ATI\r');
    await first.hears('Acme \xff\\ <hidden>');
    await first.port.close();
    const second = await opened(`replay:${file}`);
    await second.say('AT\r');
    await second.hears('OK');
  });

  test.each([
    ['', 'bad-file', /not a trace/],
    ['palm-trace 2\n', 'newer-format', /version 2/],
    ['palm-trace 1\n0.1 1 > "AT\\r', 'bad-file', /line 2 .* cut short/],
    ['palm-trace 1\n\n0.1 1 > "\\q"', 'bad-file', /line 3 has an unknown escape/],
    ['palm-trace 1\n', 'link-lost', /no connection/],
  ])('%j is %s', (content, code, message) =>
    expect(opened(`replay:${tempFile('t', content)}`)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    }),
  );
});

describe('the built command', () => {
  test('records an unlock and a long message, and replays them without a phone or a PIN', async () => {
    await palm(['virtual', 'reset', '--sim', 'locked']);
    const served = await servedPhone({ quirks: ['chatter'] });
    const [file, send] = [
      tempFile('bug.trace'),
      ['sms', 'send', '+447700900123', 'long '.repeat(40), '--json'],
    ];
    const live = await served.palm([...send, '--trace', file], { env: { PALM_PIN: '1234' } });
    expect(live).toMatchObject({ code: 0, stderr: '' });
    expect(fs.readFileSync(file, 'utf8')).toContain('AT+CPIN=<hidden>');
    expect(fs.readFileSync(file, 'utf8')).not.toContain('1234"');
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    const replayed = await palm([...send, '-p', `replay:${file}`]);
    expect(replayed).toMatchObject({ code: 0, stderr: '' });
    expect(replayed.json.parts.map(({ reference }) => reference)).toEqual(
      live.json.parts.map(({ reference }) => reference),
    );

    const other = await palm(['at', 'ATI', '-p', `replay:${file}`]);
    expect(other).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/departs .* but line \d+ of the trace has/),
    });
    expect((await palm(['at', 'ATI', '-p', `replay:${file}`, '--trace', file])).code).toBe(2);
    expect(fs.readFileSync(file, 'utf8')).toContain('+CMGS');
  });

  test("replays without the profile that it was made with, and hides that profile's password", async () => {
    const file = tempFile('bug.trace');
    await palm([
      'cnc',
      'add',
      'p',
      'port=virtual',
      'reset=AT+CGAUTH=1,1,"me","sesame"',
      'init=E0',
      'charset=IRA',
    ]);
    const live = await palm(['phb', 'list', '--profile', 'p', '--trace', file]);
    expect(fs.readFileSync(file, 'utf8')).not.toContain('sesame');
    fs.appendFileSync(file, '# \xcf\xf0\xe8\xe2\xe5\xf2\n', 'latin1');
    expect(await palm(['phb', 'list', '-p', `replay:${file}`])).toMatchObject({
      code: 0,
      stdout: live.stdout,
    });
  });

  test('a replayed refusal is not held against the real PIN', async () => {
    await palm(['virtual', 'reset', '--sim', 'locked']);
    const file = tempFile('bug.trace');
    const unlock = (pin, ...rest) => palm(['at', '+CIMI', '--json', ...rest], { env: { PALM_PIN: pin } });
    expect((await unlock('9999', '-p', 'virtual', '--trace', file)).error.code).toBe('pin-wrong');
    expect((await unlock('1234', '-p', `replay:${file}`)).error.code).toBe('pin-wrong');
    expect((await unlock('1234', '-p', 'virtual')).code).toBe(0);
  });

  test('a trace that cannot be written stops the run before anything is sent', async () => {
    const served = await servedPhone();
    expect(await served.palm(['at', 'ATI', '--trace', '/nowhere/t'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('/nowhere/t'),
    });
    expect(served.wire()).toBe('');
  });
});
