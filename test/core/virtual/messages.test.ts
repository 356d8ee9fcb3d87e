// The bytes of the virtual phone's message service: the standard's, and each quirk's departure from them.
import { expect, test } from 'vitest';
import { MESSAGES } from '../../../src/core/virtual/services/sms/memory.ts';
import { emptyStores, heldBy, incoming } from '../../support/messages.ts';
import { memoryPhone } from '../../support/phone.ts';
import { eventually } from '../../support/run.ts';

const [HI] = incoming('Hi');
const REPORT = '0006070C91447700091032423051214365404230512143654000';

/** Runs commands and arrivals in turn on an empty phone. Gives the lines of the last one, joined by "|". */
async function lastReply(quirks, steps) {
  const virtual = await memoryPhone({ quirks: ['no-echo', quirks].filter(Boolean) });
  await emptyStores(virtual);
  let heard = '';
  virtual.phone.connect({ send: (bytes) => (heard += bytes.toString('latin1')), hangUp: () => undefined });
  for (const step of steps) {
    heard = '';
    if (step.startsWith('00')) await virtual.schedule('sms', { pdus: [step] });
    else virtual.phone.receive(Buffer.from(`AT${step}\r`));
    await eventually(
      async () => (await virtual.edit(MESSAGES)) && (step.startsWith('00') || /(OK|ERROR.*)\r\n/.test(heard)),
    );
  }
  return heard
    .split(/[\r\n]+/)
    .filter(Boolean)
    .join('|');
}

test.each([
  ['', ['+CPMS=?'], '+CPMS: ("SM","ME","SR"),("SM","ME"),("SM","ME")|OK'],
  ['cpms-list=wavecom', ['+CPMS=?'], '+CPMS: (("SM","SR"),("SM"))|OK'],
  ['cpms-list=flat', ['+CPMS=?'], '+CPMS: "SM","SM","SM"|OK'],
  ['cpms-list=empty', ['+CPMS=?'], '+CPMS: |OK'],
  ['', [HI, '+CPMS="ME"'], '+CPMS: 0,200,1,50,1,50|OK'],
  ['cpms-set=ok', ['+CPMS="ME"'], 'OK'],
  ['cpms-set=named', ['+CPMS="ME"'], '+CPMS: "ME",0,200,"SM",0,50,"SM",0,50|OK'],
  ['cpms-counts-0', [HI, '+CPMS?'], '+CPMS: "SM",0,50,"SM",0,50,"SM",0,50|OK'],
  ['', [HI, '+CMGL=4'], `+CMGL: 1,0,,21|${HI}|OK`],
  ['', [HI, '+CMGL=4', '+CMGR=1'], `+CMGR: 1,,21|${HI}|OK`],
  ['sms-header=short,sms-first-index=0', [HI, '+CMGL=0'], `+CMGL: 0,0,21|${HI}|OK`],
  [
    'sms-header=quoted,mail-to-me,sms-first-index=900',
    [HI, '+CPMS="ME"', '+CMGR=900'],
    `+CMGR: 0,"",21|${HI}|OK`,
  ],
  ['cmgl-renumbers', [HI, HI, '+CMGD=1', '+CMGL'], `+CMGL: 1,0,,21|${HI}|OK`],
  ['cmgl-noise', [HI, HI, '+CMGL'], `ACCESS 1F|+CMGL: 1,0,,21|${HI}+CMGL: 2,0,,21|${HI},0|OK`],
  ['pdu-without-smsc', [HI, '+CMGR=1'], `+CMGR: 0,,21|${HI.slice(2)}|OK`],
  ['', ['+CMGR=1'], '+CMS ERROR: 321'],
  ['empty-sms-slot=00', ['+CMGR=1'], '+CMGR: 0,,0|00|OK'],
  ['', [HI, HI, '+CMGR=1', '+CMGD=1,1', '+CMGD=?'], '+CMGD: (2),(0-4)|OK'],
  ['', [HI, '+CMGF=1', '+CMGL="ALL"'], '+CMGL: 1,"REC UNREAD","+447700900123",,"24/04/01,12:00:00+00"|Hi|OK'],
  [
    '',
    [HI, '+CMGF=1;+CSDH=1', '+CMGR=1'],
    '+CMGR: "REC UNREAD","+447700900123",,"24/04/01,12:00:00+00",145,4,0,0,"",129,2|Hi|OK',
  ],
  ['no-smsc', ['+CSCA?'], '+CSCA: "",129|OK'],
  ['csmp-wipes-smsc', ['+CSMP=17,167,0,8', '+CSCA?'], '+CSCA: "",129|OK'],
  ['', [HI], ''],
  ['', ['+CNMI=2,1', HI], '+CMTI: "SM",1'],
  ['', ['+CNMI=2,2', HI], `+CMT: ,21|${HI}`],
  ['', ['+CNMI=2,1,0,2', REPORT], '+CDSI: "SR",1'],
  ['reports-in=ME', ['+CNMI=2,1,0,2', REPORT], '+CDSI: "ME",1'],
  ['cdsi-wrong-store,sms-first-index=0', ['+CNMI=2,1,0,2', REPORT], '+CDSI: "SM",0'],
  ['', ['+CNMI=2,1,0,1', REPORT], `+CDS: 25|${REPORT}`],
  ['cds-comma', ['+CNMI=2,1,0,1', REPORT], `+CDS: ,25|${REPORT}`],
  ['', ['+CNMI=2,2', HI, '+CNMA'], '+CMS ERROR: 340'],
  ['csms-1', ['+CNMI=2,2', HI, '+CNMA'], 'OK'],
  ['csms-1,cnma-0', ['+CNMI=2,2', HI, '+CNMA=1'], '+CMS ERROR: 304'],
  ['cnmi-no-mode-2', ['+CNMI=2,1'], '+CMS ERROR: 303'],
  ['cnmi-bfr-1', ['+CNMI=2,1,0,0,0'], '+CMS ERROR: 303'],
])('%s (%#)', async (quirks, steps, expected) => expect(await lastReply(quirks, steps)).toBe(expected));

test('the network holds a message back until there is room', async () => {
  const virtual = await memoryPhone();
  await virtual.edit(MESSAGES, ({ stores }) => (stores.SM.capacity = stores.SM.cells.length));
  await virtual.schedule('sms', { pdus: [HI] });
  expect((await heldBy(virtual)).map(({ pdu }) => pdu)).not.toContain(HI);
  await virtual.session((phone) => phone.send('AT+CMGD=2'));
  expect((await heldBy(virtual))[1]).toEqual({ storage: 'SM', place: 2, stat: 0, pdu: HI });
});
