import { expect, test } from 'vitest';
import { USSD } from '../../src/core/virtual/services/network/ussd.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';
import { exchange } from '../support/wire.ts';

const choices = (sent) => sent.filter((command) => /^AT\+COPS=[^3]/.test(command));
const requests = (served) => served.commands().filter((command) => /^AT\+CUSD=[12]/.test(command));

test('status gives the cell, puts the reporting back, and with --check fails off the network', async () => {
  const served = await servedPhone();
  const { json, sent } = await exchange(served, 'nwk status --check');
  expect(json).toMatchObject({
    state: 'home',
    technology: 'lte',
    area: '1904',
    cell: '001A2B3C',
    operatorId: '00101',
  });
  expect(sent.filter((command) => /CE?REG/.test(command))).toEqual([
    'AT+CREG=2',
    'AT+CEREG=2',
    'AT+CEREG=0',
    'AT+CREG=0',
  ]);
  await served.schedule('registration', { status: 3 });
  const lost = await served.palm(['nwk', 'status', '--check', '--json']);
  expect([lost.code, lost.json.state, lost.json.operator]).toEqual([1, 'denied', null]);
});

test('signal gives dBm, RSRP and RSRQ', async () => {
  expect(await exchange(await servedPhone(), 'nwk signal')).toMatchObject({
    json: { dbm: -73, rsrp: -98, rsrq: -10 },
    all: ['AT+CSQ', 'AT+CESQ'],
  });
});

test('the graph follows the signal, fits the screen, and lets another command have the port', async () => {
  const served = await servedPhone();
  const graph = palmOnTerminal(['nwk', 'signal', '--watch', '--interval', '200ms', '-p', served.port]);
  await graph.waitFor(/RSRP {2}-98 dBm █+/);
  expect((await served.palm(['pow'])).stdout).toBe('85%, on battery\n');
  await served.schedule('signal', { dbm: -101 });
  const [row] = await graph.waitFor(/\d\d:\d\d:\d\d RSRP -126 dBm █+.* +│ +best {2}-98.*\n/);
  expect(row.trimEnd().length).toBeLessThan(80);
  graph.type('\x03');
  expect((await graph.done).code).toBe(130);
});

test('scan and names list the operators', async () => {
  const served = await servedPhone({ quirks: ['scan-stray-bracket'] });
  expect((await served.palm(['nwk', 'scan'])).stdout).toBe(
    '00101\tPalm Test Network\tlte\tcurrent\n00102\tExample Mobile, Inc.\tlte\tavailable\n00103\tClosed Wireless\tlte\tforbidden\n',
  );
  expect(served.commands().at(-1)).toBe('AT+COPS=?');
  expect(await exchange(served, 'nwk names closed')).toMatchObject({
    json: [{ id: '00103' }],
    sent: ['AT+COPN'],
  });
});

test('select and mode choose the network, and a refusal leaves the earlier choice', async () => {
  const served = await servedPhone();
  const { json, sent } = await exchange(served, 'nwk select 00102 -t umts');
  expect(json).toEqual({ mode: 'manual', id: '00102', name: 'Example Mobile, Inc.', technology: 'umts' });
  expect(choices(sent)).toEqual(['AT+COPS=1,2,"00102",2']);
  served.clearWire();
  expect((await served.palm(['nwk', 'select', 'Closed Wireless'])).code).toBe(1);
  expect(choices(served.commands())).toEqual(['AT+COPS=1,0,"Closed Wireless"', 'AT+COPS=1,2,"00102"']);
  const auto = await exchange(served, 'nwk mode auto');
  expect([auto.json.mode, auto.json.id, choices(auto.sent)]).toEqual(['auto', '00101', ['AT+COPS=0']]);
});

test('preferred adds, deletes and lists', async () => {
  const served = await servedPhone();
  expect((await exchange(served, 'nwk preferred add 00103 -t umts,lte')).sent).toEqual([
    'AT+CPOL=2,2,"00103",0,0,1,1,0',
  ]);
  expect((await exchange(served, 'nwk preferred delete 00102')).sent).toEqual(['AT+CPOL=1']);
  expect((await served.palm(['nwk', 'preferred'])).stdout).toBe('2\t00103\tumts,lte\n');
});

test('ussd answers menus by --reply, and says when replies are left over', async () => {
  const served = await servedPhone();
  const { json } = await exchange(served, 'nwk ussd *101# -r 2 -r 1');
  expect(json).toMatchObject({ status: 'done', text: 'The day bundle is active.' });
  expect(requests(served)).toEqual([
    'AT+CUSD=2',
    'AT+CUSD=1,"*101#",15',
    'AT+CUSD=1,"2",15',
    'AT+CUSD=1,"1",15',
  ]);
  served.clearWire();
  const short = await served.palm(['nwk', 'ussd', '*101#', '-r', '9', '-r', '1']);
  expect([short.code, short.stdout, requests(served).at(-1)]).toEqual([
    7,
    'Invalid choice.\n',
    'AT+CUSD=1,"9",15',
  ]);
});

test('ussd leaves a menu open only when told to, until a cancel', async () => {
  const served = await servedPhone();
  await exchange(served, 'nwk ussd *101# --keep-open');
  expect((await exchange(served, 'nwk ussd -r 2 --keep-open')).json).toMatchObject({
    status: 'open',
    text: 'Bundles\n1 Day\n2 Month',
  });
  expect((await exchange(served, 'nwk ussd --cancel')).sent).toEqual(['AT+CUSD=2']);
  await exchange(served, 'nwk ussd *101#');
  expect((await served.edit(USSD)).open).toBeNull();
});

test('ussd asks on a terminal, and an empty reply ends the session', async () => {
  const served = await servedPhone();
  const terminal = palmOnTerminal(['nwk', 'ussd', '*101#', '-p', served.port]);
  await terminal.waitFor(/2 Bundles\n.*Reply:/s);
  terminal.type('2\r');
  await terminal.waitFor(/2 Month\n.*Reply:/s);
  terminal.type('\r');
  expect((await terminal.done).code).toBe(0);
  expect(requests(served).slice(-2)).toEqual(['AT+CUSD=1,"2",15', 'AT+CUSD=2']);
});

test('ussd checks a code without a phone, and never shows a PIN in one', async () => {
  expect((await palm(['nwk', 'ussd', '--dry-run', '*100#'])).code).toBe(0);
  const { code, stderr } = await palm(['nwk', 'ussd', '**04*8642*1111*1111#']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('changes a PIN')]);
  expect(stderr).not.toContain('8642');
});
