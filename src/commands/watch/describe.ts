// An event as one line for people.
import type { Cell, Output } from '../../cli/output.ts';
import type { WatchEvent } from '../../core/events/watch/event.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { cardName } from '../exp/slots.ts';
import { describeSignal, describeTechnology } from '../nwk/describe.ts';
import { describeBattery } from '../pow/describe.ts';
import { listedText } from '../sms/describe.ts';

const KIND_WIDTH = 'connection'.length;

function details(news: WatchEvent, drawn: boolean): Cell[] {
  switch (news.event) {
    case 'sms':
    case 'report':
      return [news.message.number, listedText(news.message)];
    case 'outbox':
      return [news.message.number, news.message.status, news.message.id];
    case 'call':
      return [news.number ?? (news.withheld ? 'withheld' : 'unknown'), news.missed ? 'missed' : news.state];
    case 'signal':
      return [describeSignal(news, drawn)];
    case 'network':
      return [news.state, describeTechnology(news.technology)];
    case 'ussd':
      return [news.status, news.text ?? news.data];
    case 'battery':
      return [describeBattery(news.percent, news.source)];
    case 'packet':
      return [news.kind, news.cid];
    case 'toolkit':
      return [news.command, news.text];
    case 'connection':
      return [news.state, news.error?.message ?? news.port];
    case 'card':
      return [news.state, news.slot, news.volume?.mountPoint ?? cardName(news.card)];
  }
}

export function describeEvent({ isTerminal, style }: Output, event: WatchEvent): string {
  const cells = details(event, isTerminal).map((cell) => escapeControls(String(cell ?? '')));
  if (!isTerminal) return [event.time, event.event, ...cells].join('\t');
  const lead = [style.dim(event.time.slice(11, 19)), style.bold(event.event.padEnd(KIND_WIDTH))];
  return [...lead, ...cells.filter(Boolean)].join('  ');
}
