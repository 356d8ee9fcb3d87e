import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AtChannel } from '../../../src/core/at/channel.ts';
import { refusal } from '../../../src/core/at/errors.ts';
import { eventually } from '../../support/run.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

function open(script, options?) {
  const modem = scriptedModem(script);
  const channel = new AtChannel(modem.port, options);
  const heard = [];
  channel.onUnsolicited((code) => heard.push(code));
  return { modem, channel, heard };
}

const raw = (text) => (modem) => void modem.raw(text);

describe('framing', () => {
  test('a reply cut at any bytes, with echo and unsolicited codes inside it, reads the same', async () => {
    const bytes =
      'AT+CMGR=1\rAT+CMGR=1\r\r\n^RSSI: 20\r\r\n+CMGR: 0,,20\r\n+CMT: ,3\r\n\r\nAABBCC\r\nRING\n0011FF\r\n\r\nOK\r\n';
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(fc.nat(bytes.length)), async (cuts) => {
        const ends = [0, ...cuts.sort((a, b) => a - b), bytes.length];
        const { channel, heard } = open({
          'AT+CMGR=1': (modem) =>
            ends.slice(1).forEach((end, index) => modem.raw(bytes.slice(ends[index], end))),
        });
        expect((await channel.send('AT+CMGR=1')).lines).toEqual(['+CMGR: 0,,20', '0011FF']);
        expect(heard).toEqual([
          { line: '^RSSI: 20', body: null },
          { line: '+CMT: ,3', body: 'AABBCC' },
          { line: 'RING', body: null },
        ]);
      }),
    );
  });

  test('a line break inside quotes stays, and a stray quote swallows nothing', async () => {
    const { channel } = open({
      'AT+CUSD=1': raw('\r\n+CUSD: 1,"Menu\r\nOK\r\n2 Exit",15\r\n\r\nOK\r\n'),
      'AT+CPBR=1,2': '+CPBR: 1,"1",129,"5" disk"\n+CPBR: 2,"2",129,"a\nb"\nOK',
    });
    expect((await channel.send('AT+CUSD=1')).row.text(1)).toBe('Menu\r\nOK\r\n2 Exit');
    expect((await channel.send('AT+CPBR=1,2')).rows.map((row) => row.text(3))).toEqual(['5" disk', 'a\r\nb']);
  });

  test('a quote that never closes is given up on', async () => {
    const { channel } = open({ 'AT+CUSD=1': '+CUSD: 0,"cut\nOK' });
    expect((await channel.send('AT+CUSD=1')).row.text(1)).toBe('cut');
  });

  test('a line that never ends is cut off, and the next command works', async () => {
    const { channel } = open({ ATI: raw('x'.repeat(70_000)), 'AT+CSQ': '+CSQ: 5,0\nOK' });
    await expect(channel.send('ATI')).rejects.toMatchObject({ code: 'reply-too-long' });
    expect((await channel.send('AT+CSQ')).row.int(0)).toBe(5);
  });

  test("a call's results end a dial, and nothing else", async () => {
    const { channel } = open({
      'AT+CSQ': 'NO CARRIER\n+CSQ: 5,0\nOK',
      'ATD1;': 'BUSY',
      'ATD2;': 'CONNECT\nOK',
    });
    const finals = await Promise.all(
      ['AT+CSQ', 'ATD1;', 'ATD2;'].map(async (c) => (await channel.send(c)).final),
    );
    expect(finals).toEqual(['OK', 'BUSY', 'OK']);
  });

  test('the bytes after CONNECT are data, until the stream is closed', async () => {
    const { channel } = open({ ATD1: raw('\r\nCONNECT 9600\r\n\nOK\r\n\xff'), AT: 'OK' });
    await channel.send('ATD1', { thenStream: (final) => final.startsWith('CONNECT') });
    const stream = channel.openStream();
    const chunks = [];
    stream.listen({ data: (chunk) => chunks.push(chunk), lost: () => undefined });
    expect(Buffer.concat(chunks).toString('latin1')).toBe('\nOK\r\n\xff');
    await stream.close();
    expect((await channel.send('AT')).ok).toBe(true);
  });

  test.each(['AT\rATD1', 'AT\x1a', 'AT+X="Ж"'])('%j is refused before a byte is sent', async (command) => {
    const { channel, modem } = open({});
    await expect(channel.send(command)).rejects.toMatchObject({ code: 'bad-input' });
    expect(modem.wire).toBe('');
  });
});

describe('staying in step', () => {
  test('a late reply is not taken for the next one', async () => {
    const { channel } = open({
      'AT+CIMI': null,
      'AT+CMEE?': ['+CMEE: 1\nOK', '001010000000001\nOK\n+CMEE: 1\nOK'],
      'AT+CGSN': '001904010000004\nOK',
    });
    await expect(channel.send('AT+CIMI', { timeout: 20 })).rejects.toMatchObject({ code: 'timeout' });
    expect((await channel.send('AT+CGSN')).lines).toEqual(['001904010000004']);
  });

  test("a second answer to the handshake is not taken for a command's OK", async () => {
    const { channel } = open({ 'AT+CPBW=1': '+CMEE: 1\nOK\n+CME ERROR: 21' });
    expect((await channel.send('AT+CPBW=1')).final).toBe('+CME ERROR: 21');
  });

  test('a modem that knows neither query is reached with plain AT', async () => {
    const { channel, modem } = open({ 'AT+CMEE?': 'ERROR', AT: 'OK', ATI: 'Old\nOK' });
    expect((await channel.send('ATI')).lines).toEqual(['Old']);
    expect(modem.commands).toContain('AT');
  });

  test('chatter does not extend a time-out', async () => {
    const { channel, modem } = open({ 'AT+CPBR=1': null });
    const chatter = setInterval(() => modem.say('^RSSI: 20\n$GPGGA,1'), 5);
    const listing = channel.send('AT+CPBR=1', { timeout: 100, onLine: () => undefined });
    await expect(listing).rejects.toMatchObject({ code: 'timeout' });
    clearInterval(chatter);
  });

  test('a lost link fails the running command and every later one', async () => {
    const { channel } = open({ 'AT+COPS=?': (modem) => void modem.unplug() });
    await expect(channel.send('AT+COPS=?', { timeout: 1e6 })).rejects.toMatchObject({ code: 'link-lost' });
    await expect(channel.send('AT')).rejects.toMatchObject({ code: 'link-lost' });
  });
});

describe('the prompt', () => {
  test('the body follows the prompt and its hook, and its echo is dropped', async () => {
    const { channel, modem } = open({ 'AT+CMGS=2': '> ', '00AA': raw('00AA\x1a\r\n+CMGS: 7\r\n\r\nOK\r\n') });
    let wireAtHook;
    const reply = await channel.send('AT+CMGS=2', {
      body: '00AA',
      beforeBody: () => void (wireAtHook = modem.wire),
    });
    expect(wireAtHook).toMatch(/AT\+CMGS=2\r$/);
    expect(modem.wire).toMatch(/AT\+CMGS=2\r00AA\x1a$/);
    expect(reply.lines).toEqual(['+CMGS: 7']);
  });

  test('a cancel before the prompt, or a failing hook, leaves with ESC and sends no body', async () => {
    const { channel, modem } = open({ 'AT+CMGS=2': [null, '> '] });
    const cancel = new AbortController();
    const cancelled = channel.send('AT+CMGS=2', { body: '00AA', signal: cancel.signal });
    await eventually(() => modem.commands.length > 0);
    cancel.abort(new Error('stop'));
    await expect(cancelled).rejects.toThrow('stop');
    expect(modem.wire).toMatch(/=2\r\x1b$/);
    const beforeBody = () => Promise.reject(new Error('disk full'));
    await expect(channel.send('AT+CMGS=2', { body: '00AA', beforeBody })).rejects.toThrow('disk full');
    expect(modem.wire).toMatch(/=2\r\x1b$/);
    expect(modem.wire).not.toContain('00AA');
  });

  test('a cancel after the body still learns the result', async () => {
    const cancel = new AbortController();
    const { channel } = open({ 'AT+CMGS=2': '> ', '00AA': () => (cancel.abort(), '+CMGS: 7\nOK') });
    expect((await channel.send('AT+CMGS=2', { body: '00AA', signal: cancel.signal })).row.int(0)).toBe(7);
  });
});

test.each([
  ['AT+CPBR=1', '+CME ERROR: 11', 'pin-required', 'telErrSIMPINRequired'],
  ['AT+CPBR=1', '+CME ERROR:SIM PIN required', 'pin-required', 'telErrSIMPINRequired'],
  ['AT+CMGS=9', '> +CMS ERROR: (U)SIM PUK required', 'puk-required', 'telErrSIMPUKRequired'],
  ['AT+CMGS=9', '+CMS ERROR: 330', 'no-smsc', 'telErrSettings'],
  ['AT+CPBR=1', '+CME ERROR:58', 'refused', 'telErrCommandFailed'],
  ['AT+CBC', 'NA', 'unsupported', 'telErrFeatureNotSupported'],
  ['AT+CMUT=1', 'COMMAND NOT SUPPORT', 'unsupported', 'telErrFeatureNotSupported'],
  ['AT+CMUT=1', 'MODEM ERROR:3', 'refused', 'telErrCommandFailed'],
  ['ATD123;', 'BUSY', 'line-busy', 'telErrSpcLineIsBusy'],
])('%s answered by %s is %s', async (command, final, code, palm) => {
  const reply = await open({ [command]: final }).channel.send(command);
  expect(refusal(command, reply.final).toJSON()).toMatchObject({ code, palm, device: final });
});

test.each([
  'AT+CPIN="4711"',
  'at+cpin=4711',
  'AT+CLCK="SC",1,"4711"',
  'AT+CPWD="SC","4711","4711"',
  'AT+CPBS="FD","4711"',
  'AT+CGAUTH=1,1,"user","4711"',
  'AT+CSIM=26,"00200001084711FFFFFFFFFFFF"',
  'ATD**04*4711*1*1#;',
])('the error of %s hides the secret', (command) => {
  expect(refusal(command, 'ERROR').message).not.toContain('4711');
});

test('a restart after the body ends the wait, however often it is announced', async () => {
  const { modem, channel } = open({ 'AT+CMGS=1': '> ', '00': 'RDY' }, { timeout: 300 });
  const sending = channel.send('AT+CMGS=1', { body: '00' }).catch((error) => error);
  await eventually(() => modem.commands.includes('00'));
  const restarts = setInterval(() => modem.say('RDY'), 20);
  expect(await sending.finally(() => clearInterval(restarts))).toMatchObject({ code: 'phone-restarted' });
});
