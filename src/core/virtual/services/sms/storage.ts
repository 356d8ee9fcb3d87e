// Selecting, listing, reading, writing and deleting: 3GPP TS 27.005, 3.2.2, 3.4.2, 3.4.3, 3.5.3 and 3.5.4.
import { tpduLength } from '../../../sms/pdu.ts';
import type { Arguments } from '../../arguments.ts';
import { cms, Final, syntaxError, type Answer, type Modem, type Service } from '../../service.ts';
import { wordIn, wordOut } from '../charset.ts';
import { deliverWaiting, takeJustArrived } from './arrival.ts';
import { addExtraMessages, cellAt, indexOf, keep, MESSAGES, ROLE, selectedStore } from './memory.ts';
import { storeNamed, type Cell, type StoreName } from './memory.ts';
import { promptForMessage } from './submission.ts';
import { inTextMode, spellOut, STAT_WORDS } from './text-mode.ts';

const ALL = 4;
const ROLES = Object.values(ROLE);
/** The statuses that each <delflag> of +CMGD removes. */
const DELETED_BY_FLAG = [[], [1], [1, 3], [1, 2, 3], [0, 1, 2, 3]];
const EMPTY_SLOTS: Readonly<Record<string, string[]>> = {
  ok: [],
  '00': ['+CMGR: 0,,0', '00'],
  filler: ['+CMGR: 0,,175', `00${'FF'.repeat(175)}`],
};

/** The stores that each role may have. */
function offered(modem: Modem): StoreName[][] {
  const form = modem.quirk('cpms-list');
  if (form === 'wavecom') return [['SM', 'SR'], ['SM']];
  return form === 'flat'
    ? [['SM'], ['SM'], ['SM']]
    : [
        ['SM', 'ME', 'SR'],
        ['SM', 'ME'],
        ['SM', 'ME'],
      ];
}

function listOffered(modem: Modem): Answer {
  const form = modem.quirk('cpms-list');
  const lists = offered(modem).map((names) => names.map((name) => wordOut(modem, name)).join());
  if (form === 'flat') return `+CPMS: ${lists.join()}`;
  const groups = lists.map((list) => `(${list})`).join();
  return `+CPMS: ${form === null ? groups : form === 'wavecom' ? `(${groups})` : ''}`;
}

function usage(modem: Modem, named: boolean): string {
  const countsNone = modem.quirk('cpms-counts-0') !== null && takeJustArrived(modem);
  const fields = offered(modem).flatMap((_, role) => {
    const name = selectedStore(modem, role);
    const { cells, capacity } = storeNamed(modem, name);
    return [...(named ? [wordOut(modem, name)] : []), countsNone ? 0 : cells.length, capacity];
  });
  return `+CPMS: ${fields.join()}`;
}

function count(modem: Modem): Answer {
  // What was held back for want of coverage or a PIN comes in as soon as anyone looks.
  deliverWaiting(modem);
  return usage(modem, true);
}

function select(modem: Modem, args: Arguments): Answer {
  modem.state(MESSAGES).selected = ROLES.map((role) => {
    if (role > 0 && !args.has(role)) return selectedStore(modem, role);
    const name = offered(modem)[role]?.find((each) => each === wordIn(modem, args.string(role)));
    if (!name) throw cms(302);
    return name;
  });
  deliverWaiting(modem);
  const form = modem.quirk('cpms-set');
  return form === null || form === 'named' ? usage(modem, form === 'named') : undefined;
}

/** The second value of +CMGL and +CMGR, as SIMCom has it: 1 leaves a message unread. */
function isPeek(modem: Modem, args: Arguments): boolean {
  const form = modem.quirk('no-peek');
  if (form === null) return args.int(1, 0, 1, 0) === 1;
  if (form !== 'ignored' && args.has(1)) throw syntaxError();
  return false;
}

/** A message's lines, the first of them from its <stat> on. Showing it makes it read. */
function show(modem: Modem, cell: Cell, listed: boolean, peek: boolean): string[] {
  const { stat, pdu } = cell;
  if (stat === 0 && !peek) cell.stat = 1;
  if (inTextMode(modem)) {
    const [header, ...text] = spellOut(modem, pdu, listed) ?? ['"",', pdu];
    return [`"${STAT_WORDS[stat]}",${header}`, ...text];
  }
  const form = modem.quirk('sms-header');
  const name = form === null ? ',' : form === 'quoted' ? '"",' : '';
  const length = tpduLength(pdu);
  return [
    `${stat},${name}${length}`,
    modem.quirk('pdu-without-smsc') === null ? pdu : pdu.slice(-length * 2),
  ];
}

function statIn(modem: Modem, args: Arguments, at: number, fallback: number): number {
  if (!args.has(at)) return fallback;
  const stat = inTextMode(modem) ? STAT_WORDS.indexOf(args.string(at)) : args.int(at, 0, ALL);
  if (stat < 0) throw cms(305);
  return stat;
}

function list(modem: Modem, stat: number, peek = false): Answer {
  if (modem.quirk('cmgl-hangs') !== null) throw new Final('');
  const name = selectedStore(modem, ROLE.read);
  const cells = storeNamed(modem, name).cells.filter((cell) => stat === ALL || cell.stat === stat);
  const entries = cells.map((cell, at) => {
    const index = modem.quirk('cmgl-renumbers') === null ? indexOf(modem, name, cell.place) : at + 1;
    const [header, ...rest] = show(modem, cell, true, peek);
    return [`+CMGL: ${index},${header}`, ...rest];
  });
  if (modem.quirk('cmgl-noise') === null) return entries.flat();
  const glued = entries.map((lines, at) => lines.join('\r\n') + (at % 2 ? ',0\r\n' : ''));
  return ['ACCESS 1F', glued.join('')];
}

function read(modem: Modem, args: Arguments): Answer {
  const cell = cellAt(modem, selectedStore(modem, ROLE.read), args.int(0));
  if (cell)
    return show(modem, cell, false, isPeek(modem, args)).map((line, at) =>
      at === 0 ? `+CMGR: ${line}` : line,
    );
  const form = modem.quirk('empty-sms-slot');
  if (form === null) throw cms(321);
  return EMPTY_SLOTS[form];
}

function write(modem: Modem, args: Arguments): void {
  const stat = statIn(modem, args, inTextMode(modem) ? 2 : 1, 2);
  if (stat === ALL) throw cms(304);
  promptForMessage(modem, args, (pdu) => {
    const index = keep(modem, selectedStore(modem, ROLE.write), { stat, pdu });
    if (index === null) throw cms(322);
    return `+CMGW: ${index}`;
  });
}

function remove(modem: Modem, args: Arguments): void {
  const name = selectedStore(modem, ROLE.read);
  const flag = args.int(1, 0, ALL, 0);
  const named = flag === 0 ? cellAt(modem, name, args.int(0)) : undefined;
  const store = storeNamed(modem, name);
  store.cells = store.cells.filter((cell) => cell !== named && !DELETED_BY_FLAG[flag]?.includes(cell.stat));
  deliverWaiting(modem);
}

function listDeletable(modem: Modem): string {
  const name = selectedStore(modem, ROLE.read);
  const indexes = storeNamed(modem, name).cells.map(({ place }) => indexOf(modem, name, place));
  return `+CMGD: (${indexes.join()}),(0-4)`;
}

export const STORAGE: Service = {
  commands: {
    '+CPMS': { needsSim: 'CMS', set: select, read: count, test: listOffered },
    '+CMGL': {
      needsSim: 'CMS',
      run: (modem) => list(modem, 0),
      set: (modem, args) => list(modem, statIn(modem, args, 0, 0), isPeek(modem, args)),
      test: (modem) => `+CMGL: (${inTextMode(modem) ? STAT_WORDS.map((word) => `"${word}"`).join() : '0-4'})`,
    },
    '+CMGR': { needsSim: 'CMS', set: read },
    '+CMGW': { needsSim: 'CMS', set: write },
    '+CMGD': { needsSim: 'CMS', set: remove, test: listDeletable },
  },
  quirks: {
    'cpms-list': 'lists its message stores as =wavecom, =flat or =empty',
    'cpms-set': 'answers +CPMS= with OK alone, or in the =named form',
    'cpms-counts-0': 'counts no messages just after one has arrived',
    'sms-first-index': 'numbers messages from 0, or those in ME from =900',
    'no-peek': 'refuses the mode that leaves messages unread, or has it =ignored',
    'cmgl-hangs': 'never answers +CMGL',
    'cmgl-renumbers': 'lists messages by indexes that +CMGR does not know',
    'cmgl-noise': 'lists junk, headers glued to PDUs, and ,0 after PDUs',
    'sms-header': 'leaves the name out of message headers, or has it =quoted',
    'pdu-without-smsc': "shows stored PDUs without the centre's address",
    'empty-sms-slot': 'reads an empty message slot as =ok, =00 or =filler',
    'odd-messages': 'holds a sent message, an MMS notice and a broken PDU',
    'reused-refs': 'holds two long messages with one reference, out of order',
    'cut-emoji': 'holds a message whose sender cut an emoji between parts',
  },
  onPowerOn: addExtraMessages,
};
