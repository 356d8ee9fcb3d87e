// Finds the PINs and passwords in an AT command, so that no trace or error shows them.

/** Each pattern's first group is what may be shown; the rest of the line is secret. */
const SECRET_COMMANDS = [
  /([+^](?:CPIN2?|CACM|CAMM|CPUC|CPINC?E)\s*=(?!\?))[^\r\n]+/gi,
  /(\+(?:CPWD|CPBS)\s*=[^,;\r\n]*,)[^\r\n]+/gi,
  // Asking for the state of a lock (mode 2) carries no password.
  /(\+CLCK\s*=[^,;\r\n]*,\s*[01]\s*,)[^\r\n]+/gi,
  /((?:\+CGAUTH|\+UAUTHREQ|\+QICSGP|\$QCPDPP|\^AUTHDATA|\^SGAUTH|\^NDISDUP)\s*=\s*\d+\s*,)[^\r\n]+/gi,
  // VERIFY, CHANGE, DISABLE, ENABLE and UNBLOCK with data (ETSI TS 102 221, 11.1.9 to 11.1.13).
  /(\+CSIM\s*=\s*\d+\s*,\s*"?[0A]02[0468C][\dA-F]{6})[\dA-F][^\r\n]*/gi,
  // The same on a logical channel (3GPP TS 27.007, 8.43).
  /(\+CGLA\s*=\s*\d+\s*,\s*\d+\s*,\s*"?[\dA-F]{2}2[0468C][\dA-F]{6})[\dA-F][^\r\n]*/gi,
  // Tones are how a PIN is given to a bank or a voicemail.
  /((?:\+VTS\s*=(?!\?)|\^DTMF\s*=\s*\d+\s*,))[^\r\n]+/gi,
  // PIN changes dialled as a code (3GPP TS 22.030, 6.6.2 and 6.6.3).
  /((?:D|\+CUSD=\d,"|\+CKPD=")\*\*0[345]2?\*)[^\r\n]+/gi,
  // The answer to a toolkit prompt that is marked as hidden (ETSI TS 102 223, 8.6), or to any where no mark shows.
  /((?:\+CUSATT|\*STKR|[+%]SATR)="?[08]103..23.[4-7C-F])[^\r\n]+/gi,
  /((?:\^SSTR|#STSR)=35,0,|\+STGR=23,)[^\r\n]+/gi,
];

/** A command whose secret follows at a prompt. */
export const PROMPTS_FOR_SECRET = /\+STGR=3,1\r$/i;

export const HIDDEN = '<hidden>';

export function hideSecrets(text: string): string {
  return SECRET_COMMANDS.reduce((shown, pattern) => shown.replace(pattern, `$1${HIDDEN}`), text);
}
