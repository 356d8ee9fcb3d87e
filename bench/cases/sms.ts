// Sending, listing and batches on the standard line, beside gnokii and gammu.
import fs from 'node:fs';
import path from 'node:path';
import tty from 'node:tty';
import { encodeDeliver, encodeSubmit } from '../../src/core/sms/encode.ts';
import { tpduLength } from '../../src/core/sms/pdu.ts';
import { describeTimes, palmLine, peakMemory, race, SCRATCH, timeChecked, timeRun } from '../case.ts';
import type { CommandLine, Figure } from '../case.ts';
import { startPhone, type BenchPhone } from '../phone.ts';

const NUMBER = '+447700900123';
const STORED = 50;
const BATCH_ROWS = 100;

const textOf = (serial: number): string =>
  `Reading ${serial}: the pump in the north field ran for 40 minutes, and the tank is now 72% full.`;

function scratchFile(name: string, content: string): string {
  fs.writeFileSync(path.join(SCRATCH, name), content);
  return path.join(SCRATCH, name);
}

async function* sending(phone: BenchPhone): AsyncGenerator<Figure> {
  const send = phone.palm('sms', 'send', NUMBER, textOf(0));
  const stdin = scratchFile('sms-text.txt', textOf(0));
  const times = await race(7, {
    palm: () => timeRun(send),
    gnokii: () => timeRun(phone.gnokii('--sendsms', NUMBER), { stdin }),
  });
  const gammu = await timeRun(phone.gammu('sendsms', 'TEXT', NUMBER, '-text', textOf(0)));
  await timeChecked(palmLine('--port', phone.direct, 'virtual', 'sent'), /72% full/g, 15);
  const detail = describeTimes({ ...times, gammu });
  yield { name: 'send one message, to gnokii', detail, value: times.palm / times.gnokii, atMost: 1 };
  yield { name: 'send, peak memory', detail: '', value: await peakMemory(send), unit: ' MB', atMost: 100 };
}

async function* listing(phone: BenchPhone): AsyncGenerator<Figure> {
  const envelope = { number: NUMBER, smsc: '+447700900999', time: '2024-03-15T12:00:00+00:00' };
  const pdus = Array.from(
    { length: STORED },
    (_, at) => encodeDeliver({ ...envelope, content: textOf(at) }).pdus,
  );
  await timeRun(phone.palm('sms', 'delete', '--all', '--yes'));
  const injection = pdus.flat().flatMap((pdu) => ['--pdu', pdu]);
  await timeRun(palmLine('--port', phone.direct, 'virtual', 'inject', 'sms', ...injection));
  const list = (line: CommandLine) => (): Promise<number> => timeChecked(line, /72% full/g, STORED);
  const times = await race(3, {
    palm: list(phone.palm('sms', 'list')),
    gnokii: list(phone.gnokii('--getsms', 'SM', '1', String(STORED))),
    gammu: list(phone.gammu('getallsms')),
  });
  yield {
    name: `list ${STORED} messages, to gnokii`,
    detail: describeTimes(times),
    value: times.palm / times.gnokii,
    atMost: 0.55,
  };
}

/** The modem's own time: the bare exchange of these PDUs on a line that is already open and set up. */
async function bareExchange(device: string, pdus: readonly string[]): Promise<number> {
  const line = new tty.ReadStream(fs.openSync(device, fs.constants.O_RDWR | fs.constants.O_NOCTTY));
  line.setRawMode(true);
  const chunks = line[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  const say = async (text: string, end: string): Promise<void> => {
    line.write(text);
    for (let heard = ''; !heard.includes(end); heard += String((await chunks.next()).value)) {
      if (heard.includes('ERROR')) throw new Error(`the phone refused ${text}`);
    }
  };
  const start = performance.now();
  for (const pdu of pdus) {
    await say(`AT+CMGS=${tpduLength(pdu)}\r`, '> ');
    await say(`${pdu}\x1a`, 'OK\r\n');
  }
  line.destroy();
  return (performance.now() - start) / 1000;
}

async function* batch(phone: BenchPhone): AsyncGenerator<Figure> {
  const texts = Array.from({ length: BATCH_ROWS }, (_, at) => textOf(at));
  const file = scratchFile('sms-batch.csv', texts.map((text) => `${NUMBER},"${text}"\n`).join(''));
  const pdus = texts.flatMap((content) => encodeSubmit({ number: NUMBER, content }).pdus);
  const times = await race(3, {
    palm: () => timeChecked(phone.palm('sms', 'send', '--batch', file), /\tsent\t/g, BATCH_ROWS),
    modem: () => bareExchange(phone.device, pdus),
  });
  yield {
    name: `a batch of ${BATCH_ROWS}, added to the modem's own time`,
    detail: describeTimes(times),
    value: (times.palm / times.modem - 1) * 100,
    unit: '%',
    atMost: 10,
  };
}

export default async function* sms(): AsyncGenerator<Figure> {
  for (const measure of [sending, listing, batch]) {
    const phone = await startPhone();
    try {
      yield* measure(phone);
    } finally {
      await phone.stop();
    }
  }
}
