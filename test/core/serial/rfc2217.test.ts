import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeData, TelnetParser } from '../../../src/core/serial/drivers/telnet.ts';
import { comPortServer, loopbackServer, opened } from '../../support/line.ts';
import { eventually } from '../../support/run.ts';

test('offers the option and sets the line with the codes of RFC 2217', async () => {
  const server = await comPortServer();
  const { port } = await opened(server.port, {
    line: { baud: 65_535, dataBits: 7, parity: 'even', stopBits: 2, flow: 'hardware' },
  });
  expect(server.wire).toMatch(/^fffb00fffb03fffb2cfffd00fffd03fffa/);
  await port.setSignals({ dtr: false, rts: true });
  await port.setBreak(true);
  await port.setBreak(false);
  await port.flush();
  await port.setBaud(9600);
  expect(server.requests).toEqual([
    ...['01 0000ffffffff', '02 07', '03 03', '04 02', '05 03', '0a 1e'],
    ...['05 09', '05 0b', '05 05', '05 06', '0c 03', '01 00002580'],
  ]);
});

test('reads the control lines and counts line errors from notifications', async () => {
  const server = await comPortServer({ replies: { '07 ': 'a0' } });
  const { port, hears } = await opened(server.port);
  expect(port.lineErrors()).toBeNull();
  expect(await port.readSignals()).toEqual({ cts: false, dsr: true, dcd: true, ri: false });
  server.raw('fffa2c6b50fff0' + 'fffa2c6a0afff0' + 'fffa2c6a08fff0' + '21');
  await hears('!');
  expect(await port.readSignals()).toEqual({ cts: true, dsr: false, dcd: false, ri: true });
  expect(port.lineErrors()).toEqual({ framing: 2, parity: 0, overrun: 1, breaks: 0 });
});

test('holds its data while the server has suspended the flow', async () => {
  const server = await comPortServer();
  const { say, hears, port } = await opened(server.port);
  server.raw('fffa2c6cfff021');
  await hears('!');
  const written = say('held');
  await port.flush();
  expect(server.wire).not.toContain('68656c64');
  server.raw('fffa2c6dfff0');
  await written;
  await eventually(() => server.wire.endsWith('68656c64'));
});

test('refuses unknown options, and uses CR NUL with a server that refuses binary', async () => {
  const server = await comPortServer({ greeting: 'fffd18' + 'fffb05' + 'fffe00' + 'fffc00' + 'fffd2c' });
  const { say, hears } = await opened(server.port);
  await say('AT\r');
  await eventually(() => server.wire.endsWith('41540d00'));
  expect(server.wire).toContain('fffc18fffe05');
  server.raw('410d00420043');
  await hears('A\rB\0C');
});

test('does without an answer to "no flow control"', async () => {
  const server = await comPortServer({ replies: { '05 01': null } });
  await opened(server.port);
  expect(server.requests).toContain('05 01');
});

test.each([
  [{ greeting: 'fffe2c' }, /does not speak RFC 2217/],
  [{ replies: { '01 0001c200': '00002580' } }, /cannot run at 115200 baud: its server chose otherwise/],
])('a server that declines is exit 6: %j', async (options, message) => {
  await expect(opened((await comPortServer(options)).port)).rejects.toMatchObject({
    exit: 6,
    message: expect.stringMatching(message),
  });
});

test.each([
  ['Port already in use\r\n', 'port-busy', /in use by another client/],
  ['Device open failure: Value or file not found\r\n', 'port-not-found', /saying: Device open failure/],
])('a server that hangs up with %j', async (words, code, message) => {
  const number = await loopbackServer((socket) => socket.resume().end(words));
  await expect(opened(`rfc2217://127.0.0.1:${number}`)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('data and commands are told apart wherever the stream is split', () => {
  const bytes = fc
    .array(fc.constantFrom(0, 13, 65, 240, 250, 251, 255), { maxLength: 30 })
    .map((list) => Buffer.from(list));
  fc.assert(
    fc.property(bytes, bytes, fc.integer({ min: 1, max: 9 }), (first, second, step) => {
      const stream = Buffer.concat([
        escapeData(first),
        Buffer.from('fff1fffbfffffa2c6bfffffff0', 'hex'),
        escapeData(second),
      ]);
      const [data, commands] = [[], []];
      const parser = new TelnetParser({
        data: (chunk) => data.push(chunk),
        option: (...pair) => commands.push(pair),
        subnegotiation: (parameters) => commands.push([...parameters]),
      });
      for (let at = 0; at < stream.length; at += step) parser.push(stream.subarray(at, at + step));
      expect(Buffer.concat(data)).toEqual(Buffer.concat([first, second]));
      expect(commands).toEqual([
        [251, 255],
        [44, 107, 255],
      ]);
    }),
  );
});
