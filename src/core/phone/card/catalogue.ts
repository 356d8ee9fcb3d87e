// The SIM files that have names, and how a user names a file: 3GPP TS 31.102, annex A, and TS 51.011, 10.7.
import { PalmError } from '../../error.ts';
import * as field from './fields.ts';

export interface CardFile {
  readonly name: string | null;
  /** Four hex digits. */
  readonly id: string;
  /** Where it may be, each as the ids below the master file: the USIM's place first, then the older SIM's. */
  readonly folders: readonly string[];
  /** Whether the modem may be left to find it by its id alone. */
  readonly byId: boolean;
  readonly about: string | null;
  readonly reader: field.Reader | null;
}

export const MASTER_FILE = '3F00';
const [ROOT, USIM, GSM, TELECOM] = ['', '7FFF', '7F20', '7F10'];
const NETWORK = [USIM, GSM];
const SERVICES = [USIM, TELECOM];

function file(name: string, id: string, folders: string[], about: string, reader?: field.Reader): CardFile {
  return { name, id, folders, byId: true, about, reader: reader ?? null };
}

export const CATALOGUE: readonly CardFile[] = [
  file('ICCID', '2FE2', [ROOT], "The card's serial number", field.digits),
  file('DIR', '2F00', [ROOT], 'The applications on the card'),
  file('PL', '2F05', [ROOT], 'Preferred languages', field.languages),
  file('LI', '6F05', NETWORK, 'Language indication'),
  file('IMSI', '6F07', NETWORK, 'Subscriber identity', field.imsi),
  file('SPN', '6F46', NETWORK, 'Service provider name', field.providerName),
  file('AD', '6FAD', NETWORK, 'Administrative data'),
  file('ACC', '6F78', NETWORK, 'Access control class'),
  file('UST', '6F38', NETWORK, 'Service table'),
  file('EST', '6F56', [USIM], 'Enabled services'),
  file('GID1', '6F3E', NETWORK, 'Group identifier, level 1'),
  file('GID2', '6F3F', NETWORK, 'Group identifier, level 2'),
  file('HPPLMN', '6F31', NETWORK, 'Search period for the home network'),
  file('PLMNsel', '6F30', [GSM], 'Preferred networks', field.networks(3)),
  file('PLMNwAcT', '6F60', NETWORK, "The user's networks", field.networks(5)),
  file('OPLMNwAcT', '6F61', NETWORK, "The operator's networks", field.networks(5)),
  file('HPLMNwAcT', '6F62', NETWORK, 'Home networks', field.networks(5)),
  file('EHPLMN', '6FD9', [USIM], 'Equivalent home networks', field.networks(3)),
  file('FPLMN', '6F7B', NETWORK, 'Forbidden networks', field.networks(3)),
  file('PNN', '6FC5', NETWORK, 'Network names'),
  file('OPL', '6FC6', NETWORK, 'Where each network name applies'),
  file('SPDI', '6FCD', NETWORK, 'Where the provider name is shown'),
  file('LOCI', '6F7E', NETWORK, 'Last location'),
  file('PSLOCI', '6F73', [USIM], 'Last packet location'),
  file('EPSLOCI', '6FE3', [USIM], 'Last LTE location'),
  file('ECC', '6FB7', NETWORK, 'Emergency call codes'),
  file('CBMI', '6F45', NETWORK, 'Cell broadcast channels'),
  file('ACM', '6F39', NETWORK, 'Accumulated call meter', field.counter),
  file('ACMmax', '6F37', NETWORK, 'Limit of the call meter', field.counter),
  file('PUCT', '6F41', NETWORK, 'Price per unit'),
  file('MBDN', '6FC7', NETWORK, 'Mailbox numbers', field.diallingNumber),
  file('MWIS', '6FCA', NETWORK, 'Messages waiting'),
  file('CFIS', '6FCB', NETWORK, 'Call forwarding status'),
  file('ADN', '6F3A', [TELECOM], 'Phone book', field.diallingNumber),
  file('FDN', '6F3B', SERVICES, 'Fixed dialling numbers', field.diallingNumber),
  file('SDN', '6F49', SERVICES, 'Service numbers', field.diallingNumber),
  file('MSISDN', '6F40', SERVICES, 'Own numbers', field.diallingNumber),
  file('LND', '6F44', [TELECOM], 'Last numbers dialled', field.diallingNumber),
  file('ICI', '6F80', [USIM], 'Incoming calls'),
  file('OCI', '6F81', [USIM], 'Outgoing calls'),
  file('SMS', '6F3C', SERVICES, 'Short messages'),
  file('SMSP', '6F42', SERVICES, 'SMS parameters', field.smsCentre),
  file('SMSS', '6F43', SERVICES, 'SMS status'),
  file('SMSR', '6F47', SERVICES, 'Status reports'),
  { ...file('PBR', '4F30', ['7F105F3A', '7FFF5F3A'], 'Layout of the phone book'), byId: false },
];

/** The directories that a path has room for in +CRSM. */
const DEEPEST = 4;

export function pathOf(folder: string, id: string): string {
  return `${MASTER_FILE}${folder}${id}`.replace(/.{4}(?=.)/g, '$&/');
}

/** A name such as `EF_SPN`, an id such as `6F46`, or a path such as `3F00/7F20/6F46`. */
export function parseCardFile(typed: string): CardFile {
  const word = typed.trim().toUpperCase();
  const named = CATALOGUE.find(({ name }) => name?.toUpperCase() === word.replace(/^EF[_.-]?/, ''));
  if (named) return named;
  const parts = word.split(/[/:, ]+/).map((part) => part.replace(/^0X/, ''));
  const path = parts.join('');
  if (
    !parts.every((part) => /^([\dA-F]{4})*$/.test(part)) ||
    path === '' ||
    path.length > (DEEPEST + 2) * 4
  ) {
    throw new PalmError('usage', `"${typed}" is not the name, the id or the path of a SIM file`, {
      hint: '`palm card files` lists the names. A path reads 3F00/7F20/6F46.',
    });
  }
  const id = path.slice(-4);
  const unknown = { name: null, id, folders: [USIM, GSM, TELECOM], byId: true, about: null, reader: null };
  if (path === id) return CATALOGUE.find((known) => known.id === id) ?? unknown;
  const folder = path.slice(0, -4).replace(/^3F00/, '');
  const known = CATALOGUE.find((entry) => entry.id === id && entry.folders.includes(folder));
  return { ...(known ?? unknown), folders: [folder], byId: folder === ROOT && id.startsWith('2F') };
}
