import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PalmError } from '../../src/core/error.ts';
import { stayConnected } from '../../src/core/events/watch/reconnect.ts';
import { modemOnLine } from '../support/line.ts';
import { incoming, NUMBER } from '../support/messages.ts';
import { eventually, palm, startPalm } from '../support/run.ts';
import { homeFile, pendingJobs } from '../support/watch.ts';

const [PDU] = incoming('hello');
const DIRECT = `+CMT: ,${PDU.length / 2 - 1}\n${PDU}`;
const LISTING = `+CMGL: 1,1,,${PDU.length / 2 - 1}\n${PDU}\nOK`;
const READING = `+CMGR: 1,,${PDU.length / 2 - 1}\n${PDU}\nOK`;
const HOLDING = { 'AT+CMGF?': '+CMGF: 0\nOK', 'AT+CMGL=4': LISTING, 'AT+CMGR=1': READING };
const SELECTION = '+CPMS: "SM",1,10,"SM",1,10,"SM",1,10\nOK';

const on = async (script, ...words) => palm(['-p', (await modemOnLine(script)).port, '--json', ...words]);

describe('a message that comes straight to the line', () => {
  it('is received when it comes as the port opens', async () => {
    const script = { ...HOLDING, 'AT+CMGL=4': 'OK', 'AT+CMEE?': [`${DIRECT}\n+CMEE: 1\nOK`, '+CMEE: 1\nOK'] };
    expect(await on(script, 'sms', 'receive')).toMatchObject({ code: 0, lines: [{ text: 'hello' }] });
  });

  it('is kept by a command that is about something else', async () => {
    const { json } = await palm(['sms', 'send', NUMBER, 'x', '--dry-run', '--json']);
    const { pdu } = json.parts[0];
    const script = { ...HOLDING, [`AT+CMGS=${pdu.length / 2 - 1}`]: '> ', [pdu]: `${DIRECT}\n+CMGS: 1\nOK` };
    expect(await on(script, 'sms', 'send', NUMBER, 'x')).toMatchObject({ code: 0, stderr: '' });
    expect((await palm(['sms', 'inbox', '--json'])).json).toMatchObject([{ text: 'hello' }]);
  });
});

describe('a modem that refuses or pretends', () => {
  it('fails a receive when no store can be listed', async () => {
    const script = { ...HOLDING, 'AT+CMGL=4': '+CMS ERROR: 302', 'AT+CMGR=1': 'ERROR' };
    expect(await on(script, 'sms', 'receive')).toMatchObject({ code: 1, stdout: '' });
  });

  it('fails a delete that left the message', async () => {
    const run = await on({ ...HOLDING, 'AT+CPMS?': SELECTION, 'AT+CMGD=1': 'OK' }, 'sms', 'delete', '1');
    expect(run).toMatchObject({
      code: 1,
      json: { deleted: 0 },
      stderr: expect.stringContaining('still has'),
    });
  });

  it('has its one store listed once, though it says OK to every name', async () => {
    const names = Object.fromEntries(['SM', 'ME', 'SR'].map((name) => [`AT+CPMS="${name}"`, 'OK']));
    expect((await on({ ...HOLDING, ...names }, 'sms', 'list')).json).toMatchObject([{ storage: 'SM' }]);
  });
});

describe('the watcher', () => {
  it('finds the messages of a modem that was still starting', async () => {
    const modem = await modemOnLine({
      ...HOLDING,
      'AT+CMGF?': '+CMGF: 1\nOK',
      'AT+CMGF=0': 'OK',
      'AT+CMGF=1': 'OK',
      'AT+CPMS?': ['ERROR', SELECTION],
      'AT+CPMS=?': ['ERROR', '+CPMS: ("SM"),("SM"),("SM")\nOK'],
      'AT+CMGL=4': ['OK', LISTING],
    });
    const run = startPalm(['watch', '-p', modem.port, '-e', 'sms', '-c', '1', '--keep', '--poll', '100ms']);
    await eventually(() => run.stdout().includes('hello'));
    expect(await run.done).toMatchObject({ code: 0 });
  });

  it('goes on, and can be stopped, while nobody reads its stderr', async () => {
    const modem = await modemOnLine({ ...HOLDING, 'AT+CPMS?': SELECTION });
    const exec = 'head -c 900000 /dev/zero | tr "\\0" x; touch "$PALM_HOME/ran"';
    const run = startPalm(['watch', '-p', modem.port, '-e', 'sms', '--keep', '--exec', exec]);
    run.child.stderr.pause();
    await eventually(() => fs.existsSync(homeFile('ran')) && pendingJobs().length === 0);
    run.child.kill('SIGTERM');
    await eventually(() => run.child.exitCode === 143);
    run.child.stderr.resume();
  });

  it('backs off from a fault that follows every set-up', async () => {
    const starts = [];
    const connect = async (onUp) => {
      onUp();
      if (starts.push(performance.now()) < 3) throw new PalmError('sim-failure', 'the SIM does not work');
    };
    await stayConnected(connect, { signal: new AbortController().signal, onDown() {} });
    expect(starts[2] - starts[1]).toBeGreaterThan(390);
  });
});
