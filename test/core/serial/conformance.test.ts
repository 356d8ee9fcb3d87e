// What every driver must do. Each has a phone behind it that echoes, and hangs up after AT+CGMR.
import { describe, expect, test } from 'vitest';
import { DRIVERS, driverFor } from '../../../src/core/serial/drivers.ts';
import { openPort } from '../../../src/core/serial/open.ts';
import { TraceRecorder } from '../../../src/core/serial/trace/recorder.ts';
import { tempFile } from '../../support/files.ts';
import { comPortServer, EVERY_BYTE, NEVER, opened } from '../../support/line.ts';
import { memoryPhone, servedPhone } from '../../support/phone.ts';
import { eventually, palm } from '../../support/run.ts';
import { ser2net } from '../../support/ser2net.ts';

const quirks = ['hang-up-after=+CGMR'];

/** Each gives a port's name. A replay needs to know the exchange beforehand. */
const FAR_ENDS = {
  serial: async () => (await servedPhone({ quirks })).port,
  tcp: async () => (await servedPhone({ quirks, tcp: true })).port,
  async rfc2217() {
    const { phone } = await memoryPhone({ quirks });
    const server = await comPortServer({ onData: (bytes) => phone.receive(bytes) });
    phone.connect({ send: server.send, hangUp: () => server.socket.end() });
    return server.port;
  },
  async virtual() {
    await palm(['virtual', 'reset', '--quirk', quirks[0]]);
    return 'virtual';
  },
  async replay(exchange) {
    const file = tempFile('exchange.trace');
    const recorder = new TraceRecorder(file, 'test', expect.unreachable);
    await exchange(await FAR_ENDS.tcp(), { trace: (port, line) => recorder.record(port, line) });
    return `replay:${file}`;
  },
};

const RULES = {
  async 'carries every byte value both ways'(spec, options) {
    const { port, hears, say } = await opened(spec, options);
    await say('AT\r');
    await hears('OK\r\n');
    const bytes = Buffer.concat([
      EVERY_BYTE.subarray(0x20, 0x41),
      EVERY_BYTE.subarray(0x80),
      Buffer.of(0xff, 0, 0x11, 0x13),
    ]);
    await port.write(bytes);
    await hears(bytes);
  },
  async 'keeps writes in order when they are not awaited'(spec, options) {
    const { say, hears } = await opened(spec, options);
    await Promise.all([...'AT+CGMM\r'].map(say));
    await hears('Virtual Phone\r\n\r\nOK');
  },
  async 'holds what arrives until somebody listens'(spec, options) {
    const port = await openPort(spec, { signal: NEVER, ...options });
    await port.write(Buffer.from('AT\r'));
    await new Promise((resolve) => setTimeout(resolve, 30));
    let text = '';
    port.listen({ data: (chunk) => (text += chunk), lost: expect.unreachable });
    await eventually(() => text === 'AT\r\r\nOK\r\n');
    await port.close();
  },
  async 'reports a loss once, and then refuses to write'(spec, options) {
    const { port, say, losses } = await opened(spec, options);
    await say('AT+CGMR\r');
    await eventually(() => losses.length > 0);
    await expect(say('AT\r')).rejects.toMatchObject({ code: 'link-lost' });
    await port.close();
    expect(losses.map(({ code }) => code)).toEqual(['link-lost']);
  },
  async 'has one owner, closes twice without harm, and is silent afterwards'(spec, options) {
    const { port, say, losses } = await opened(spec, options);
    await expect(opened(spec)).rejects.toMatchObject({ code: 'port-busy', holder: { pid: process.pid } });
    await port.close();
    await port.close();
    await expect(say('AT\r')).rejects.toMatchObject({ code: 'link-lost' });
    expect(losses).toEqual([]);
    const again = await opened(spec, options);
    await again.say('AT\r');
    await again.hears('OK');
  },
  async 'has the controls that its driver lists'(spec, options) {
    const { port } = await opened(spec, options);
    const controls = {
      baud: port.setBaud,
      signals: port.readSignals && port.setSignals,
      break: port.setBreak,
      'line-errors': port.lineErrors,
    };
    for (const [name, control] of Object.entries(controls)) {
      expect(control !== undefined, name).toBe(driverFor(spec).capabilities.includes(name));
    }
  },
};

describe.each(DRIVERS.map(({ name }) => name))('the %s driver', (driver) => {
  test.each(Object.keys(RULES))('%s', async (rule) => {
    const spec = await FAR_ENDS[driver](RULES[rule]);
    expect(driverFor(spec).name).toBe(driver);
    await RULES[rule](spec, {});
  });
});

describe.each(['rfc2217', 'tcp'])('the %s driver with ser2net', (scheme) => {
  test.for(Object.keys(RULES))('%s', async (rule, context) => {
    const { port } = await ser2net(context, (await servedPhone({ quirks })).device, { scheme });
    await RULES[rule](port, {});
  });
});
