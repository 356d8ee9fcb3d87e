// What a SIM's toolkit has said. A modem says each thing once, and a later run may need it.
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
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

function isCardMemory(value: unknown): value is CardMemory {
  if (!isJsonObject(value)) return false;
  const { menu, events, pending } = value;
  return (
    (menu === null || typeof menu === 'string') &&
    (events === null || Array.isArray(events)) &&
    (pending === null || (isJsonObject(pending) && typeof pending.line === 'string'))
  );
}

const FORMAT: DocumentFormat<Memory> = {
  name: 'palm-toolkit',
  version: 1,
  read({ cards }) {
    if (!isJsonObject(cards) || !Object.values(cards).every(isCardMemory))
      throw badKey('cards', 'an object of what each SIM has said');
    return { cards: cards as Memory['cards'] };
  },
};

const file = (): string => statePath('toolkit.json');

export function recallCard(card: string): CardMemory {
  return readDocument(file(), FORMAT)?.cards[card] ?? { menu: null, events: null, pending: null };
}

export async function rememberCard(card: string, memory: CardMemory): Promise<void> {
  if (JSON.stringify(recallCard(card)) === JSON.stringify(memory)) return;
  await updateDocument(file(), FORMAT, (current) => ({ cards: { ...current?.cards, [card]: memory } }));
}
