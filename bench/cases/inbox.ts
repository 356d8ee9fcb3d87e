// Receiving one message must cost about the same however full the inbox is.
import fs from 'node:fs';
import path from 'node:path';
import { describeTimes, palmLine, race, SCRATCH, timeRun, type Figure } from '../case.ts';
import { startPhone, type BenchPhone } from '../phone.ts';

const [SMALL, LARGE] = [500, 50_000];
const PER_FOLDER = 1000;

/** Times the receipt of one message, and gives the id that it got. */
async function receiveOne(phone: BenchPhone, home: string): Promise<{ seconds: number; id: number }> {
  await timeRun(
    palmLine('--port', phone.direct, 'virtual', 'inject', 'sms', '+447700900123', 'Tank 72% full'),
  );
  const stdout = path.join(SCRATCH, 'received.jsonl');
  const seconds = await timeRun(phone.palm('sms', 'receive', '--json'), { env: { PALM_HOME: home }, stdout });
  // Fails unless exactly one message was printed.
  const { id } = JSON.parse(fs.readFileSync(stdout, 'utf8')) as { id: number };
  return { seconds, id };
}

/** Receives one message, and copies its file until the inbox has this many. */
async function fillInbox(phone: BenchPhone, size: number): Promise<string> {
  const home = fs.mkdtempSync(path.join(SCRATCH, 'inbox-'));
  await receiveOne(phone, home);
  const content = fs.readFileSync(path.join(home, 'inbox/messages/0/1.json'));
  for (let id = 2; id <= size; id++) {
    const folder = path.join(home, 'inbox/messages', String(Math.floor(id / PER_FOLDER)));
    if (id % PER_FOLDER === 0) fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, `${id}.json`), content);
  }
  const mark = JSON.stringify({ format: 'palm-inbox-mark', version: 1, id: size });
  for (const name of ['filed', 'printed'])
    fs.writeFileSync(path.join(home, `inbox/marks/${name}.json`), mark);
  return home;
}

export default async function* inbox(): AsyncGenerator<Figure> {
  const phone = await startPhone();
  try {
    await timeRun(phone.palm('sms', 'delete', '--all', '--yes'));
    const [small, large] = [await fillInbox(phone, SMALL), await fillInbox(phone, LARGE)];
    const contender = (home: string, size: number) => async (): Promise<number> => {
      const { seconds, id } = await receiveOne(phone, home);
      if (id <= size) throw new Error(`the message got the id ${id} in an inbox of ${size}`);
      return seconds;
    };
    const times = await race(7, { large: contender(large, LARGE), small: contender(small, SMALL) });
    yield {
      name: `receive one message with ${LARGE} in the inbox, to ${SMALL}`,
      detail: describeTimes(times),
      value: times.large / times.small,
      atMost: 1.1,
    };
    const search = palmLine('sms', 'inbox', 'search', 'ferry');
    const value = await timeRun(search, { env: { PALM_HOME: large }, exit: 1 });
    yield { name: `search ${LARGE} messages`, detail: '', value, unit: ' s' };
  } finally {
    await phone.stop();
  }
}
