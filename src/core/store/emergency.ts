// The emergency numbers that the user added, and the one that is dialled when none is named.
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { configPath } from './home.ts';

interface AddedNumber {
  readonly number: string;
  readonly name: string | null;
}

export interface EmergencyChoices {
  readonly selected: string | null;
  readonly numbers: readonly AddedNumber[];
}

const NONE: EmergencyChoices = { selected: null, numbers: [] };

const FORMAT: DocumentFormat<EmergencyChoices> = {
  name: 'palm-emergency',
  version: 1,
  read({ selected, numbers }) {
    if (selected !== null && typeof selected !== 'string') throw badKey('selected', 'a string or null');
    if (!Array.isArray(numbers) || !numbers.every(isAddedNumber))
      throw badKey('numbers', 'a list of numbers and names');
    return { selected, numbers };
  },
};

const file = (): string => configPath('emergency.json');

function isAddedNumber(value: unknown): value is AddedNumber {
  return (
    isJsonObject(value) &&
    typeof value.number === 'string' &&
    (value.name === null || typeof value.name === 'string')
  );
}

export function readEmergencyChoices(): EmergencyChoices {
  return readDocument(file(), FORMAT) ?? NONE;
}

export function updateEmergencyChoices(
  change: (choices: EmergencyChoices) => EmergencyChoices,
): Promise<EmergencyChoices> {
  return updateDocument(file(), FORMAT, (current) => change(current ?? NONE));
}
