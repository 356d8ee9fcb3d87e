// Which service sets and functions a phone supports, by the test form of their commands.
import { meansUnknown } from '../at/errors.ts';
import { hasCode, isRefusal } from '../error.ts';
import { DIALECTS } from '../toolkit/dialects.ts';
import { HEX_FAMILIES } from '../toolkit/families.ts';
import { TIMER_COMMANDS } from './call-timers.ts';
import { REGISTRATION_COMMANDS } from './network/registration.ts';
import { isEmptyPromise } from './optional.ts';
import { COUNTER_COMMANDS } from './packet/counters.ts';
import { AUTH_COMMANDS } from './packet/credentials.ts';
import { BEARER_QOS_COMMANDS, CURRENT_QOS_COMMANDS } from './packet/qos.ts';
import type { Phone } from './phone.ts';
import { isSimUsable, lookAtSim } from './sim-look.ts';
import { TONE_COMMANDS } from './sound.ts';

/** Each function, with the AT commands of which any one will do. */
export const SERVICE_SETS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  inf: { identity: ['+CGMM', '+GMM'], imsi: ['+CIMI'], timers: TIMER_COMMANDS, clock: ['+CCLK'] },
  pow: { battery: ['+CBC'], level: ['+CFUN'] },
  snd: { mute: ['+CMUT'], tone: TONE_COMMANDS },
  nwk: {
    status: Object.values(REGISTRATION_COMMANDS),
    signal: ['+CSQ', '+CESQ'],
    select: ['+COPS'],
    names: ['+COPN'],
    preferred: ['+CPOL'],
    ussd: ['+CUSD'],
  },
  sms: {
    send: ['+CMGS'],
    list: ['+CMGL', '+CMGR'],
    delete: ['+CMGD'],
    storage: ['+CPMS'],
    receive: ['+CNMI'],
  },
  phb: { books: ['+CPBS'], list: ['+CPBR'], add: ['+CPBW'] },
  sty: { pin: ['+CPIN'], password: ['+CPWD'], lock: ['+CLCK'] },
  cfg: {
    smsc: ['+CSCA'],
    numbers: ['+CNUM'],
    voicemail: ['+CSVM'],
    forwarding: ['+CCFC'],
    waiting: ['+CCWA'],
    'caller-id': ['+CLIR'],
    ringer: ['+CRSL'],
    speaker: ['+CLVL'],
    vibrator: ['+CVIB'],
    alert: ['+CALM'],
  },
  // A dial has no test form; these are what a phone that makes calls has beside it.
  spc: {
    dial: ['+CHUP', '+CLCC'],
    list: ['+CLCC'],
    hold: ['+CHLD'],
    dtmf: ['+VTS', '^DTMF'],
    'tone-length': ['+VTD'],
    caller: ['+CLIP'],
  },
  emc: { dial: ['+CHUP', '+CLCC'] },
  dtc: { dial: ['+CBST'] },
  gprs: {
    attach: ['+CGATT'],
    define: ['+CGDCONT'],
    auth: AUTH_COMMANDS,
    activate: ['+CGACT'],
    address: ['+CGPADDR'],
    'qos-requested': ['+CGQREQ', ...BEARER_QOS_COMMANDS],
    'qos-minimum': ['+CGQMIN'],
    'qos-current': CURRENT_QOS_COMMANDS,
    events: ['+CGEREP'],
    sms: ['+CGSMS'],
    counters: COUNTER_COMMANDS,
  },
  card: { read: ['+CRSM'] },
  cat: { toolkit: [...HEX_FAMILIES, ...DIALECTS].map(({ probe }) => probe) },
  mux: { serve: ['+CMUX'] },
};

export interface Capability {
  readonly name: string;
  /** Null where the phone stayed silent or says OK to anything, or a locked SIM may have caused the refusal. */
  readonly supported: boolean | null;
  /** The AT command that the phone has for it. */
  readonly command: string | null;
}

export interface ServiceSet {
  readonly service: string;
  readonly available: boolean | null;
  readonly functions: readonly Capability[];
}

/** Many modems have no test form of these. */
const HARMLESS_FORMS: Readonly<Record<string, string>> = {
  '+CPIN': 'AT+CPIN?',
  '+CGMM': 'AT+CGMM',
  '+CIMI': 'AT+CIMI',
  '+CNUM': 'AT+CNUM',
};

async function knows(phone: Phone, name: string): Promise<boolean | null> {
  const form = HARMLESS_FORMS[name];
  try {
    if (form === undefined && !(await phone.supports(name))) return false;
    const reply = await (form
      ? phone.send(form, { once: true, mayEndOn: /^\+CPIN:/ })
      : phone.testForm(name));
    return (await isEmptyPromise(phone, reply)) ? null : true;
  } catch (error) {
    if (hasCode(error, 'timeout')) return null;
    if (isRefusal(error)) return !meansUnknown(error);
    throw error;
  }
}

const anyOf = (answers: readonly (boolean | null)[]): boolean | null =>
  answers.includes(true) || (answers.includes(null) ? null : false);

async function probe(
  phone: Phone,
  name: string,
  commands: readonly string[],
  sure: boolean,
): Promise<Capability> {
  const answers: (boolean | null)[] = sure ? [] : [null];
  for (const command of commands) {
    const answer = await knows(phone, command);
    if (answer) return { name, supported: true, command };
    answers.push(answer);
  }
  return { name, supported: anyOf(answers), command: null };
}

/** Of every service set, of one, or of one function in it. */
export async function readCapabilities(
  phone: Phone,
  only?: string,
  onlyFunction?: string,
): Promise<ServiceSet[]> {
  const sure = isSimUsable(await lookAtSim(phone));
  const wanted = Object.entries(SERVICE_SETS).filter(([service]) => (only ?? service) === service);
  const sets: ServiceSet[] = [];
  for (const [service, table] of wanted) {
    phone.progress({ stage: `Asking about ${service}`, done: sets.length, total: wanted.length });
    const functions: Capability[] = [];
    for (const [name, commands] of Object.entries(table)) {
      if ((onlyFunction ?? name) === name) functions.push(await probe(phone, name, commands, sure));
    }
    sets.push({ service, available: anyOf(functions.map(({ supported }) => supported)), functions });
  }
  return sets;
}
