import type { Phone } from '../../phone/phone.ts';
import type { Turn } from './source.ts';

/** Reads a setting that turns announcements on. Gives its value when they are off, and else null. */
type ReadIfOff = (phone: Phone) => Promise<string | null>;

/** For a setting whose first field is 0 while it is off. */
function offWhenZero(command: string): ReadIfOff {
  return async (phone) => {
    const reply = await phone.attempt(`AT${command}?`);
    return reply?.rows.at(-1)?.int(0) === 0 ? '0' : null;
  };
}

/** A setting that is on while the watcher runs. It stays on while the port is lent, which keeps that quick. */
export class Announcing {
  /** What it was before the watcher turned it on. */
  private before: string | null = null;

  constructor(
    private readonly command: string,
    private readonly on: string,
    private readonly readIfOff = offWhenZero(command),
  ) {}

  async turnOn({ phone, isLending }: Turn): Promise<void> {
    const off = await this.readIfOff(phone);
    if (off !== null && (await phone.attempt(`AT${this.command}=${this.on}`))) this.before = off;
    if (this.before === null) return;
    phone.onClose(this.command, async () => isLending() || phone.attempt(`AT${this.command}=${this.before}`));
  }
}
