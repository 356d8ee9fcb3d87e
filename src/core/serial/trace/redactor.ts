// Takes the secrets out of one direction of a line, whose pieces may be split at any byte.
import { HIDDEN, hideSecrets } from '../../text/secrets.ts';
import { SECRET } from './format.ts';

/** Longer than the part of any command that comes before its secret. */
const CONTEXT = 256;
/** Replies that give a stored password back. */
const SECRET_REPLY = /((?:\+CGAUTH|\+UAUTHREQ|\+QICSGP|\$QCPDPP|\^AUTHDATA|\^SGAUTH): *(?:[^,]*,){2}).+/i;

export class Redactor {
  private line = '';
  private hiding = false;

  /** Whether the line under way holds a secret. */
  get isHiding(): boolean {
    return this.hiding;
  }

  /** A command shows that it holds a secret before the secret begins, so nothing need be held back. */
  redact(piece: string): string {
    return piece.replace(/[\r\n]|[^\r\n]+/g, (part) => {
      if (part !== '\r' && part !== '\n') return this.hiding ? '' : this.continueLine(part);
      [this.line, this.hiding] = ['', false];
      return part;
    });
  }

  private continueLine(part: string): string {
    const before = this.line;
    const line = before + part;
    const shown = hideSecrets(line).replace(SECRET_REPLY, `$1${HIDDEN}`);
    // A person at a terminal corrects a command as it is typed.
    this.line = line.slice(-CONTEXT).replace(/[^]?(\x08 \x08|\x08|\x7f)/g, '');
    if (shown === line) return part;
    this.hiding = true;
    return shown.slice(before.length, -HIDDEN.length) + SECRET;
  }
}

/**
 * What came back for a command with a secret. An echo that is damaged, or cut in two by an unsolicited
 * code, no longer looks like its command: so only lines that are plainly the modem's own are kept.
 */
export function redactEcho(text: string): string {
  const isReply = /^([+^*#$%]\w[\w ]*:.*|\+CUSATEND|\*STKEND|OK|ERROR|RING|NO CARRIER|COMMAND NOT SUPPORT)$/;
  return text.replace(/[^\r\n]+/g, (line, at: number) => {
    // Anywhere but at the end, a lone digit is a piece of the secret, not a numeric result code.
    const isCode = /^[04]\r$/.test(text.slice(at));
    return isCode || isReply.test(line) || line.endsWith(SECRET) ? line : SECRET;
  });
}
