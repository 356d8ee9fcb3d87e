// What a SIM's toolkit has said. A modem says each thing once, and a later run may need it.
import { defineFormat, listOf, objectOf, orNull, recordOf, TEXT } from '../text/json-shape.ts';
import { readDocument, updateDocument } from './document.ts';
import { statePath } from './home.ts';

export interface CardMemory {
  /** The SET UP MENU command, in hex. */
  readonly menu: string | null;
  /** The events that the SIM wants to hear of; null until it has said. */
  readonly events: readonly string[] | null;
  /** The modem's line for the command that waits for an answer, and when it came. */
  readonly pending: { readonly line: string; readonly time: string } | null;
}

interface Memory {
  /** By ICCID. */
  readonly cards: Readonly<Record<string, CardMemory>>;
}

const CARD = objectOf<CardMemory>({
  menu: orNull(TEXT),
  events: orNull(listOf(TEXT)),
  pending: orNull(objectOf({ line: TEXT, time: TEXT })),
});

const FORMAT = defineFormat<Memory>('palm-toolkit', 1, { cards: recordOf(CARD) });

const file = (): string => statePath('toolkit.json');

export function recallCard(card: string): CardMemory {
  return readDocument(file(), FORMAT)?.cards[card] ?? { menu: null, events: null, pending: null };
}

export async function rememberCard(card: string, memory: CardMemory): Promise<void> {
  if (JSON.stringify(recallCard(card)) === JSON.stringify(memory)) return;
  await updateDocument(file(), FORMAT, (current) => ({ cards: { ...current?.cards, [card]: memory } }));
}
