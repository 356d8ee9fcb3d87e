// What may be sent as USSD: 3GPP TS 22.030, 6.5.3, and 23.038, 6.1.2.3.
import { PalmError } from '../../error.ts';
import { toSeptets } from '../../text/gsm-alphabet.ts';

/** A USSD string has 160 octets. */
const MOST_SEPTETS = 182;
const MOST_UCS2 = 80;
/** 22.030, 6.6: the phone would take these for itself, and a wrong code costs an attempt. */
const PIN_CODE = /^(\*\*?0[345]2?|##?03)\*/;

export function parseUssdReply(text: string): string {
  const septets = toSeptets(text);
  const [length, most] = septets ? [septets.length, MOST_SEPTETS] : [text.length, MOST_UCS2];
  if (length === 0) throw new PalmError('bad-input', 'a USSD string cannot be empty');
  if (length > most) throw new PalmError('too-large', `USSD takes ${most} characters, not ${length}`);
  if (/\p{Cc}/u.test(text)) throw new PalmError('bad-input', 'a USSD string cannot hold control characters');
  if (PIN_CODE.test(text)) {
    throw new PalmError('bad-input', 'this code changes a PIN or a password, and is not USSD', {
      hint: 'See `palm sty --help`.',
    });
  }
  return text;
}

export function parseUssdCode(typed: string): string {
  const code = parseUssdReply(typed.trim());
  if (code === '*#06#') {
    throw new PalmError('bad-input', '*#06# asks the phone, not the network', {
      hint: '`palm inf` shows the IMEI.',
    });
  }
  if (toSeptets(code) && /^([*#]{1,3}\d.*#|[\d*#]{1,2})$/.test(code)) return code;
  throw new PalmError('bad-input', `"${typed}" is not a USSD code`, {
    hint: "A code begins with * or # and ends with #. Quote it for the shell: '*100#'.",
  });
}
