// Watches the phone: picks the sources for the events asked for, and keeps the connection up.
import { portOf, withBackgroundPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import type { PalmError } from '../../core/error.ts';
import type { EventKind } from '../../core/events/topics.ts';
import { stayConnected } from '../../core/events/watch/reconnect.ts';
import type { Source } from '../../core/events/watch/source.ts';
import { CallSource } from '../../core/events/watch/sources/calls.ts';
import { batterySource, signalSource } from '../../core/events/watch/sources/gauges.ts';
import { MessageSource } from '../../core/events/watch/sources/messages.ts';
import { NetworkSource } from '../../core/events/watch/sources/network.ts';
import { overheardToolkitSource, packetSource, ussdSource } from '../../core/events/watch/sources/notices.ts';
import { OutboxSource } from '../../core/events/watch/sources/outbox.ts';
import { ToolkitSource } from '../../core/events/watch/sources/toolkit.ts';
import { Watcher } from '../../core/events/watch/watcher.ts';
import { troubleWith } from '../../core/mail/outbox/result.ts';
import { sparingly } from './complaints.ts';
import type { Handling } from './handling.ts';
import type { Publisher } from './publisher.ts';

export interface PhoneWatch {
  readonly kinds: readonly EventKind[];
  /** Whether the user named the kinds, and so must hear of any that the phone lacks. */
  readonly areNamed: boolean;
  readonly poll: number;
  readonly keep: boolean;
  readonly publisher: Publisher;
  readonly handling: Handling;
  readonly complain: (error: PalmError) => void;
}

function sourcesFor({ kinds, areNamed, keep, publisher, handling, complain }: PhoneWatch): Source[] {
  const messages = new MessageSource({
    keep,
    reportsOnly: !kinds.includes('sms'),
    onDamage: complain,
    onStored: () => publisher.readInbox(),
  });
  const outbox = new OutboxSource({
    onDamage: complain,
    onAlarm: (alarm) => handling.broadcast('alarm', alarm),
    onResult(message, cause) {
      const error = troubleWith(message, cause);
      if (error) complain(error.within(`${message.id} to ${message.number}`));
      publisher.tell({ event: 'outbox', message, error });
    },
  });
  const toolkit = areNamed || handling.isAwaited('toolkit') ? new ToolkitSource() : overheardToolkitSource();
  const others = [new CallSource(), new NetworkSource(), signalSource(), batterySource()];
  return [messages, outbox, ...others, ussdSource(), packetSource(), toolkit].filter(
    (source) => source === outbox || source.kinds.some((kind) => kinds.includes(kind)),
  );
}

/** Throws when the phone has none of what was asked for. */
function checkLacking(context: Context, watch: PhoneWatch, lacking: ReadonlyMap<Source, PalmError>): void {
  const lacked = [...lacking.keys()].flatMap(({ kinds }) => kinds);
  const [first] = lacking.values();
  if (first && watch.kinds.every((kind) => lacked.includes(kind))) throw first;
  for (const [{ isVital }, error] of lacking) if (isVital || watch.areNamed) context.out.warn(error.message);
}

export async function watchPhone(context: Context, watch: PhoneWatch, stop: AbortSignal): Promise<void> {
  const { kinds, poll, publisher, complain } = watch;
  const port = portOf(context);
  const isPrinted = kinds.includes('connection');
  let noteUp = (): void => undefined;
  let hasBeenUp = false;
  let lastDown: PalmError | null = null;
  const watcher = new Watcher({
    sources: sourcesFor(watch),
    poll,
    done: publisher.done,
    tell: (news) => publisher.tell(news),
    complain,
    onResume: () => publisher.readInbox(),
    onUp(lacking) {
      if (!hasBeenUp) checkLacking(context, watch, lacking);
      if (!isPrinted && hasBeenUp) context.out.warn(`${port} is back`);
      if (!isPrinted && !hasBeenUp) context.out.note(`Watching ${port}. Ctrl-C stops.`);
      hasBeenUp = true;
      noteUp();
      publisher.tell({ event: 'connection', state: 'up', port, error: null });
      publisher.readInbox();
    },
  });
  const warn = sparingly((text: string) => context.out.warn(text));
  const connect = (onUp: () => void): Promise<void> => {
    noteUp = onUp;
    watcher.disconnect();
    return withBackgroundPhone(context, (phone, wanted) => watcher.takeTurn(phone, wanted), publisher.done, {
      warn,
    });
  };
  const onDown = (error: PalmError, wasUp: boolean): void => {
    if (wasUp) publisher.tell({ event: 'connection', state: 'down', port, error });
    // That an unplugged port is not there is no news; that the SIM has come back locked is.
    const isNews = wasUp ? !isPrinted : error.code !== lastDown?.code && error.code !== 'port-not-found';
    if (isNews) context.out.warn(`${error.message}; trying again`);
    lastDown = error;
  };
  await stayConnected(connect, { signal: stop, onDown });
}
