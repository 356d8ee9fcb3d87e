// Choosing an operator, and the SIM's list of preferred ones: 3GPP TS 27.007, 7.3, 7.19 and 7.21.
import type { Arguments } from '../../arguments.ts';
import { cme, defineSection, syntaxError, type Modem, type Service } from '../../service.ts';
import { textIn, textOut, wordIn, wordOut } from '../charset.ts';
import { isRadioOn } from '../radio.ts';
import { HOME_NETWORK, isRegistered, NETWORK, type Operator } from './coverage.ts';
import { announceRegistration } from './registration.ts';

const PREFERRED_CAPACITY = 16;
const NUMERIC = 2;
const [AUTOMATIC, MANUAL, DEREGISTER, FORMAT_ONLY] = [0, 1, 2, 3];

interface Preferred {
  index: number;
  readonly id: string;
  /** The flags for GSM, GSM Compact, UTRAN, E-UTRAN and NG-RAN, where they were given. */
  readonly technologies: number[];
}

const PREFERRED_OPERATORS = defineSection('preferred-operators', () => ({
  entries: [{ index: 1, id: '00102', technologies: [] }] as Preferred[],
}));

const FORMATS = defineSection('operator-formats', () => ({ current: 0, preferred: NUMERIC }));

function nameOut(modem: Modem, name: string): string {
  return modem.quirk('operator-ascii') === null ? textOut(modem, name) : `"${name}"`;
}

/** The <format> and <oper>. An operator with no known name is given by number. */
function operatorOut(modem: Modem, id: string, format: number): string {
  const operator = modem.state(NETWORK).operators.find((each) => each.id === id);
  if (!operator || format === NUMERIC) return `${NUMERIC},${wordOut(modem, id)}`;
  return `${format},${nameOut(modem, format === 0 ? operator.name : operator.shortName)}`;
}

/** The number of the operator that the second and third values name. */
function operatorIn(modem: Modem, args: Arguments): string | undefined {
  const format = args.int(1, 0, 2);
  if (format !== NUMERIC) {
    const key = format === 0 ? 'name' : 'shortName';
    return modem.state(NETWORK).operators.find((each) => each[key] === textIn(modem, args.string(2)))?.id;
  }
  const id = wordIn(modem, args.string(2));
  if (!/^\d{5,6}$/.test(id)) throw syntaxError();
  return id;
}

function select(modem: Modem, args: Arguments): void {
  const network = modem.state(NETWORK);
  const mode = args.int(0, 0, 4);
  const format = args.int(1, 0, 2, modem.session(FORMATS).current);
  if (mode !== FORMAT_ONLY && !isRadioOn(modem)) throw cme(3);
  const join = (id: string): void =>
    void Object.assign(network, { operator: id, status: id === HOME_NETWORK ? 1 : 5 });
  if (mode === AUTOMATIC) join(HOME_NETWORK);
  else if (mode !== DEREGISTER && mode !== FORMAT_ONLY) {
    const id = operatorIn(modem, args);
    const technology = args.int(3, 0, 13, network.technology);
    const found = network.operators.find((each) => each.id === id);
    if (mode === MANUAL && (!found || found.forbidden)) throw cme(found ? 32 : 30);
    join(found && !found.forbidden ? found.id : HOME_NETWORK);
    network.technology = technology;
  }
  modem.session(FORMATS).current = format;
  if (mode !== FORMAT_ONLY) network.selection = mode;
  announceRegistration(modem);
}

function current(modem: Modem): string {
  const { selection, operator, technology } = modem.state(NETWORK);
  if (isRegistered(modem))
    return `+COPS: ${selection},${operatorOut(modem, operator, modem.session(FORMATS).current)},${technology}`;
  return `+COPS: ${selection}${modem.quirk('stale-cell') === null ? '' : ',0,"Unknown"'}`;
}

function scan(modem: Modem): string {
  if (!isRadioOn(modem)) throw cme(3);
  const network = modem.state(NETWORK);
  const stray = modem.quirk('scan-stray-bracket') === null ? '' : ')';
  const entry = ({ id, name, shortName, forbidden }: Operator): string => {
    const status = forbidden ? 3 : id === network.operator && isRegistered(modem) ? 2 : 1;
    const names = [nameOut(modem, name), nameOut(modem, shortName), wordOut(modem, id)];
    return `(${status},${names.join()}${stray},${network.technology})`;
  };
  return `+COPS: ${network.operators.map(entry).join()},,(0-4),(0-2)`;
}

function writePreferred(modem: Modem, args: Arguments): void {
  const list = modem.state(PREFERRED_OPERATORS);
  if (args.has(1)) modem.session(FORMATS).preferred = args.int(1, 0, 2);
  if (!args.has(0) && !args.has(2)) return;
  let free = 1;
  while (list.entries.some(({ index }) => index === free)) free++;
  const index = args.int(0, 0, Number.MAX_SAFE_INTEGER, free);
  if (index < 1 || index > PREFERRED_CAPACITY) throw cme(args.has(0) ? 21 : 20);
  const others = list.entries.filter((entry) => entry.index !== index);
  if (args.has(2)) {
    const id = operatorIn(modem, args);
    if (id === undefined) throw cme(22);
    const technologies = [3, 4, 5, 6, 7].filter((at) => args.has(at)).map((at) => args.int(at, 0, 1));
    others.push({ index, id, technologies });
  } else if (modem.quirk('cpol-shifts') !== null) {
    for (const entry of others) if (entry.index > index) entry.index--;
  }
  list.entries = others.sort((a, b) => a.index - b.index);
}

export const OPERATOR_SERVICE: Service = {
  commands: {
    '+COPS': { needsSim: 'CME', set: select, read: current, test: scan },
    '+COPN': {
      run: (modem) =>
        modem
          .state(NETWORK)
          .operators.map(({ id, name }) => `+COPN: ${wordOut(modem, id)},${nameOut(modem, name)}`),
    },
    '+CPOL': {
      needsSim: 'CME',
      set: writePreferred,
      read: (modem) =>
        modem.state(PREFERRED_OPERATORS).entries.map(({ index, id, technologies }) => {
          const operator = operatorOut(modem, id, modem.session(FORMATS).preferred);
          return `+CPOL: ${[index, operator, ...technologies].join()}`;
        }),
      test: `+CPOL: (1-${PREFERRED_CAPACITY}),(0-2)`,
    },
  },
  quirks: {
    'operator-ascii': 'under UCS2, gives operator names as plain text',
    'scan-stray-bracket': 'closes each entry of a scan twice',
    'cpol-shifts': 'moves the preferred operators up when one is deleted',
  },
};
