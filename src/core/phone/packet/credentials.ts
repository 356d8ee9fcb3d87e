// The login to an access point: 3GPP TS 27.007, 10.1.31, and what vendors have in its place.
import { PalmError } from '../../error.ts';
import { sendWithWords } from '../charset-selection.ts';
import { readManufacturer } from '../identity.ts';
import type { Phone } from '../phone.ts';

/** In the order of their numbers. */
export const AUTH_PROTOCOLS = ['none', 'pap', 'chap'] as const;

export interface Credentials {
  readonly protocol: (typeof AUTH_PROTOCOLS)[number];
  readonly user: string;
  readonly password: string;
}

/** The standard's, u-blox's, and that of Qualcomm's chips. */
export const AUTH_COMMANDS = ['+CGAUTH', '+UAUTHREQ', '$QCPDPP'];

/** SIMCom's +CGAUTH has Qualcomm's order, and takes the standard's without complaint. */
async function wantsPasswordFirst(phone: Phone, name: string): Promise<boolean> {
  return name === '$QCPDPP' || /simcom/i.test((await readManufacturer(phone)) ?? '');
}

export async function setCredentials(phone: Phone, cid: number, credentials: Credentials): Promise<void> {
  const { protocol, user, password } = credentials;
  for (const name of AUTH_COMMANDS) {
    if (!(await phone.supports(name))) continue;
    const login = (await wantsPasswordFirst(phone, name)) ? [password, user] : [user, password];
    // u-blox wants both strings even to end a login.
    const strings = protocol === 'none' && name !== '+UAUTHREQ' ? [] : login;
    const head = [cid, AUTH_PROTOCOLS.indexOf(protocol)];
    await sendWithWords(phone, (quoted) => `AT${name}=${[...head, ...strings.map(quoted)].join()}`);
    return;
  }
  throw new PalmError('unsupported', 'the phone takes no login for an access point', {
    hint: 'Give the user and the password to pppd instead.',
  });
}
