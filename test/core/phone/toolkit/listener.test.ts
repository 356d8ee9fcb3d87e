import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { ToolkitListener } from '../../../../src/core/phone/toolkit/listener.ts';
import { scriptedModem } from '../../../support/scripted-modem.ts';
import { ascii, CALL, END, issue, proactive, response, standardModem, tlv } from './support.ts';

afterEach(() => vi.useRealTimers());

const QUESTION = proactive('220482', tlv('8D', `04${ascii('Subscribe?')}`));
const responses = (modem) => modem.commands.filter((command) => command.startsWith('AT+CUSATT'));
const issuing = (hex, script = {}) => standardModem({ 'AT+CUSATA=1': issue(hex), ...script });
const aMinuteLater = () => vi.setSystemTime(Date.now() + 61_000);

const pollOnce = (modem, options?) =>
  modem.session(async (phone) => (await ToolkitListener.open(phone)).poll(), options);

it.each([
  ['a text that clears itself', '210002', tlv('8D', '044869'), '00'],
  ['a text that waits for OK', '218002', tlv('8D', '044869'), '12'],
  ['a web page', '150082', tlv('B1', ascii('http://example.org')), '30'],
  ['an unknown command', 'EE0082', '', '31'],
  ['a damaged command', '210002', '8D7F04', '32'],
])('answers %s at once, and never with a yes', async (_, head, rest, result) => {
  const modem = issuing(proactive(head, rest), { [response(head, result)]: END });
  expect(await pollOnce(modem)).toHaveLength(1);
  expect(responses(modem)).toEqual([response(head, result)]);
});

it.each([
  [QUESTION, response('2204', '12')],
  [CALL, response('1000', '22')],
])('leaves %s to the user for a minute, across turns, and reports it once', async (hex, last) => {
  const turns = [1, 2, 3].map(() => issuing(hex, { [last]: END }));
  expect(await pollOnce(turns[0])).toMatchObject([{ hex, response: null }]);
  expect(await pollOnce(turns[1])).toEqual([]);
  aMinuteLater();
  expect(await pollOnce(turns[2])).toEqual([]);
  expect(turns.map(responses)).toEqual([[], [], [last]]);
  expect(turns.map(({ wire }) => wire).join()).not.toContain('ATD');
});

it('frees the SIM when it is cancelled', async () => {
  const modem = issuing(QUESTION, { [response('2204', '12')]: END });
  const cancel = new AbortController();
  await modem.session(
    async (phone) => {
      await (await ToolkitListener.open(phone)).poll();
      cancel.abort();
    },
    { signal: cancel.signal },
  );
  expect(responses(modem)).toEqual([response('2204', '12')]);
});

it('ends the session where the family cannot say that nobody answered', async () => {
  const modem = scriptedModem({
    'AT+STGI=?': 'OK',
    'AT+STK=1': 'OK\n+STIN: 22',
    'AT+STGI=22': '+STGI: 22,1,0,4,"004F004B"\nOK',
    'AT+STGR=83': 'OK',
  });
  await modem.session(async (phone) => {
    const listener = await ToolkitListener.open(phone);
    expect(await listener.poll()).toMatchObject([{ command: 'get-inkey', text: 'OK' }]);
    aMinuteLater();
    await listener.poll();
  });
  expect(modem.commands.at(-1)).toBe('AT+STGR=83');
});

it('is null without a toolkit, and with a warning when its memory is damaged', async () => {
  expect(await scriptedModem().session((phone) => ToolkitListener.open(phone))).toBeNull();
  writeFileSync(path.join(process.env.PALM_HOME, 'toolkit.json'), '{');
  const warn = vi.fn();
  expect(await standardModem({}).session((phone) => ToolkitListener.open(phone), { warn })).toBeNull();
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('toolkit.json'));
});
