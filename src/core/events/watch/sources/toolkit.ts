// Takes the SIM toolkit over from the modem, which cannot be undone, so it is used only when asked for.
import { PalmError } from '../../../error.ts';
import { ToolkitListener } from '../../../phone/toolkit/listener.ts';
import { toolkitEvent } from '../../../toolkit/event.ts';
import type { Source, Turn } from '../source.ts';

export class ToolkitSource implements Source {
  readonly kinds = ['toolkit'] as const;
  readonly needsSim = true;
  private listener: ToolkitListener | null = null;
  private family: string | undefined;

  listen(turn: Turn): void {
    this.listener = null;
    turn.onLine((line) => toolkitEvent(line) && turn.plan('announced', () => this.poll(turn)));
  }

  async setUp({ phone, isFresh, isLending }: Turn): Promise<void> {
    const listener = await ToolkitListener.open(phone, isFresh ? undefined : this.family);
    if (!listener) throw new PalmError('unsupported', 'the phone offers no SIM toolkit');
    [this.listener, this.family] = [listener, listener.family];
    phone.onClose('the question of the SIM', async () => isLending() || listener.leave());
  }

  async poll({ tell }: Turn): Promise<void> {
    for (const step of (await this.listener?.poll()) ?? []) tell({ event: 'toolkit', ...step });
  }
}
