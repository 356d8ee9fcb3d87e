import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ownInBackground } from '../../../src/core/serial/background.ts';
import { readLineErrors } from '../../../src/core/serial/line-errors.ts';
import { openPort } from '../../../src/core/serial/open.ts';
import { untilAborted } from '../../../src/core/timing.ts';
import { tempFile } from '../../support/files.ts';
import { EVERY_BYTE, farEnd, loopbackServer, NEVER, opened } from '../../support/line.ts';
import { eventually, requirePeer, start } from '../../support/run.ts';
import { fakeSystem } from '../../support/sysfs.ts';

describe('queueing', () => {
  test('knows a device under a link, and a server under another name', async () => {
    const far = await farEnd();
    const link = tempFile('by-id');
    fs.symlinkSync(far.port, link);
    const number = await loopbackServer(() => undefined);
    const names = [
      [far.port, link],
      [`tcp://127.0.0.1:${number}`, `rfc2217://localhost:${number}`],
      ['virtual', `virtual:${process.env.PALM_HOME}/./virtual-phone.json`],
    ];
    for (const [first, second] of names) {
      await opened(first, { command: 'palm first' });
      await expect(opened(second), second).rejects.toThrow(
        `${second} is in use by palm first (pid ${process.pid})`,
      );
    }
  });

  test('a waiter gets the port when it is closed, and can be cancelled before', async () => {
    const far = await farEnd();
    const { port } = await opened(far.port);
    const cancel = new AbortController();
    const reason = new Error('stop');
    await expect(
      opened(far.port, { wait: 60_000, signal: cancel.signal, onWait: () => cancel.abort(reason) }),
    ).rejects.toBe(reason);
    const next = await opened(far.port, { wait: 60_000, onWait: () => port.close() });
    await next.say('mine');
    await eventually(() => far.heard().includes('mine'));
  });

  test('waits for a program that holds a flock, names it, and leaves its line alone', async (context) => {
    requirePeer(context, 'flock');
    const far = await farEnd();
    const holder = start('sh', ['-c', `exec flock -F ${far.port} sh -c 'echo held; read _'`], {
      keepStdin: true,
    });
    await holder.waitFor(/held/);
    const before = far.settings();
    await expect(opened(far.port, { line: { stopBits: 2 } })).rejects.toThrow(
      `in use by sh (pid ${holder.child.pid})`,
    );
    expect(far.settings()).toBe(before);
    await opened(far.port, { wait: 60_000, onWait: () => holder.child.stdin.end() });
  });

  test('honours the lock file of a living process only', async () => {
    const [far, system] = [await farEnd(), fakeSystem()];
    const name = `LCK..${far.port.split('/').at(-1)}`;
    system.files('var/lock', { [name]: String(process.ppid).padStart(10) });
    await expect(opened(far.port)).rejects.toMatchObject({ holder: { pid: process.ppid } });
    system.files('var/lock', { [name]: 99_999_999 });
    await opened(far.port);
  });

  test.each([
    ['/nowhere/ttyUSB9', 'port-not-found', /does not exist/],
    ['/dev/null', 'port-not-found', /not a serial device/],
    [__filename, 'port-not-found', /not a serial device/],
    ['ftp://modem', 'usage', /is not a port/],
    ['rfc2217://modem', 'usage', /needs a host and a port/],
    ['tcp://127.0.0.1:65536', 'usage', /needs a host and a port/],
  ])('%s is %s', (spec, code, message) =>
    expect(opened(spec)).rejects.toMatchObject({ code, message: expect.stringMatching(message) }),
  );
});

describe('a device', () => {
  test('gets the speed, the stop bits and the flow control', async () => {
    const far = await farEnd();
    const { port } = await opened(far.port, { line: { baud: 9600, stopBits: 2, flow: 'hardware' } });
    expect(far.settings()).toMatch(/speed 9600 baud[^]* cstopb[^]* crtscts[^]* -ixon/);
    await port.close();
    await opened(far.port, { line: { flow: 'software' } });
    expect(far.settings()).toMatch(/speed 115200 baud[^]* -cstopb[^]* -crtscts[^]* ixon ixoff/);
  });

  test('passes control characters untouched', async () => {
    const far = await farEnd((bytes, { say }) => say(bytes));
    const { port, hears } = await opened(far.port);
    await port.write(EVERY_BYTE);
    await hears(EVERY_BYTE);
  });

  test.each(['unplugged', 'closed'])(
    'fails a write that is held back when it is %s, and then rests',
    async (how) => {
      const far = await farEnd();
      const { port, hears } = await opened(far.port, { line: { flow: 'software' } });
      far.say('\x13stopped');
      await hears('stopped');
      const write = expect(port.write(Buffer.alloc(1 << 20))).rejects.toMatchObject({ code: 'link-lost' });
      setImmediate(how === 'closed' ? port.close : far.unplug);
      await write;
      // A loop that spins never waits for events.
      const { idle } = performance.eventLoopUtilization();
      await eventually(() => performance.eventLoopUtilization().idle > idle + 50, 'an idle event loop');
    },
  );

  test('paced, it is written a byte at a time, and two writes do not mix', async () => {
    const pieces = [];
    const far = await farEnd((bytes) => pieces.push(bytes.length));
    const { say } = await opened(far.port, { pace: 5 });
    await Promise.all([say('AT+CSQ\r'), say('ATI\r')]);
    await eventually(() => far.heard().length === 11);
    expect(far.heard().toString()).toBe('AT+CSQ\rATI\r');
    expect(pieces.length).toBeGreaterThan(5);
  });

  test('has the line errors that the kernel lists', () => {
    fakeSystem().files('proc/tty/driver', {
      serial: [
        'serinfo:1.0 driver revision:',
        '1: uart:16550A port:000002F8 irq:3 tx:90 rx:4410 fe:7 brk:1 oe:2 bo:3 RTS|DTR',
        '2: uart:unknown port:000003E8 irq:4',
      ].join('\n'),
    });
    expect(readLineErrors('ttyS1')).toEqual({ framing: 7, parity: 0, overrun: 5, breaks: 1 });
    expect([readLineErrors('ttyS2'), readLineErrors('ttyUSB1')]).toEqual([null, null]);
  });
});

describe('a background owner', () => {
  /** Logs its turns, and runs until the test stops it. */
  function listener(spec, log, step = async () => undefined) {
    const stop = new AbortController();
    const done = ownInBackground(spec, { signal: stop.signal, command: 'palm watch' }, async ({ wanted }) => {
      log.push('listener');
      await untilAborted(AbortSignal.any([wanted, stop.signal])).catch(step);
      return stop.signal.aborted ? 'done' : 'again';
    });
    return () => (stop.abort(), done);
  }

  test('finishes its step, lets every waiting run go first, and comes back', async () => {
    const [far, log] = [await farEnd(), []];
    let waiting = 0;
    const stop = listener(far.port, log, async () => {
      await eventually(() => waiting >= 5);
      log.push('step');
    });
    await eventually(() => log.length > 0);
    const run = async () => {
      const port = await openPort(far.port, { signal: NEVER, onWait: () => waiting++ });
      log.push('run');
      await new Promise((resolve) => setTimeout(resolve, 30));
      await port.close();
    };
    await Promise.all([run(), run(), run(), run(), run()]);
    await eventually(() => log.length === 8);
    expect(log).toEqual(['listener', 'step', 'run', 'run', 'run', 'run', 'run', 'listener']);
    await stop();
  });

  test('yields even to a run that will not wait, but not for ever', async () => {
    const [far, log] = [await farEnd(), []];
    let isStuck = true;
    const stop = listener(far.port, log, () => eventually(() => !isStuck));
    await eventually(() => log.length > 0);
    await expect(opened(far.port, { handover: 50 })).rejects.toThrow('in use by palm watch');
    isStuck = false;
    await eventually(() => log.length === 2);
    await (await opened(far.port)).port.close();
    await eventually(() => log.length === 3);
    await stop();
  });

  test('is the only one, and does not displace a foreground owner', async () => {
    const [far, log] = [await farEnd(), []];
    const second = () => ownInBackground(far.port, { signal: NEVER, wait: 0 }, expect.unreachable);
    const { port } = await opened(far.port, { command: 'palm at' });
    await expect(second()).rejects.toThrow('in use by palm at');
    const stop = listener(far.port, log);
    await port.close();
    await eventually(() => log.length > 0);
    await expect(second()).rejects.toMatchObject({ hint: expect.stringMatching(/one background listener/) });
    expect(log).toEqual(['listener']);
    await stop();
  });
});
