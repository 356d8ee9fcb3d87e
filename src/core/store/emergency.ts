// The emergency numbers that the user added, and the one that is dialled when none is named.
import { defineFormat, listOf, objectOf, orNull, TEXT } from '../text/json-shape.ts';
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

const FORMAT = defineFormat<EmergencyChoices>('palm-emergency', 1, {
  selected: orNull(TEXT),
  numbers: listOf(objectOf<AddedNumber>({ number: TEXT, name: orNull(TEXT) })),
});

const file = (): string => configPath('emergency.json');

export function readEmergencyChoices(): EmergencyChoices {
  return readDocument(file(), FORMAT) ?? NONE;
}

export function updateEmergencyChoices(
  change: (choices: EmergencyChoices) => EmergencyChoices,
): Promise<EmergencyChoices> {
  return updateDocument(file(), FORMAT, (current) => change(current ?? NONE));
}
