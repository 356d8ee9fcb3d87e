// Cuts a byte stream into lines, at CR or LF. Text here is bytes, one to a character.

/** The longest line that is taken, in bytes. */
export const LINE_LIMIT = 65_536;
/** How long a line that stops inside its quotes may wait for the rest. */
const OPEN_QUOTE_LIMIT = 1500;

export interface FramerListener {
  line(text: string): void;
  overflow(): void;
}

/** USSD answers and contact names may hold raw line breaks. */
function stopsInsideQuotes(text: string): boolean {
  if (text.startsWith('+CUSD:')) return text.includes('"') && !/".*"\s*(,\s*\d*\s*)?$/s.test(text);
  return /^\+CPB[RF]:/.test(text) && text.split('"').length % 2 === 0;
}

/** A name with one stray quote in it must not swallow the entries after it. */
function ranIntoNextReply(text: string): boolean {
  return text.startsWith('+CPB') && /[\r\n](\+CPB[RF]:.*|OK|(\+CME )?ERROR.*)$/.test(text);
}

export class LineFramer {
  private pending = '';
  private timer: NodeJS.Timeout | undefined;
  private discarding = false;

  constructor(private readonly listener: FramerListener) {}

  push(chunk: Buffer): void {
    this.pending += chunk.toString('latin1');
    this.drain();
    if (this.pending.length <= LINE_LIMIT) return;
    this.takeRest();
    this.discarding = true;
    this.listener.overflow();
  }

  /** Consumes the `> ` that asks for a message, which no line end follows. */
  takePrompt(): boolean {
    const found = /^\s*>/.test(this.pending);
    if (found) this.pending = this.pending.replace(/^\s*> ?/, '');
    return found;
  }

  /** Gives up the bytes that are not yet a line. */
  takeRest(): string {
    const rest = this.pending;
    this.pending = '';
    this.stopWaiting();
    return rest;
  }

  private drain(): void {
    for (let end = this.nextEnd(); end >= 0; end = this.nextEnd()) this.emit(end);
  }

  private nextEnd(): number {
    const terminator = /[\r\n]/g;
    const first = terminator.exec(this.pending)?.index;
    if (first === undefined) return -1;
    for (let end: number | undefined = first; end !== undefined;) {
      const text = this.pending.slice(0, end);
      if (ranIntoNextReply(text)) return first;
      if (!stopsInsideQuotes(text)) return end;
      end = terminator.exec(this.pending)?.index;
    }
    this.timer ??= setTimeout(() => {
      this.emit(first);
      this.drain();
    }, OPEN_QUOTE_LIMIT);
    return -1;
  }

  private emit(end: number): void {
    // Not trim(), which would take the byte 0xA0 off the end of a UTF-8 character.
    const text = this.pending.slice(0, end).replace(/^[ \0\xff]+/, '');
    let length = text.length;
    while (text[length - 1] === ' ') length--;
    this.pending = this.pending.slice(end + 1);
    this.stopWaiting();
    if (this.discarding) this.discarding = false;
    else if (length > 0) this.listener.line(text.slice(0, length));
  }

  private stopWaiting(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
