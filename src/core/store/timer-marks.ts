// Where each phone's call timers stood when the user last reset them.
import { defineFormat, listOf, NUMBER, objectOf, orNull, TEXT } from '../text/json-shape.ts';
import { readDocument, updateDocument } from './document.ts';
import { statePath } from './home.ts';

export interface TimerMark {
  readonly imei: string;
  readonly last: number | null;
  readonly lifetime: number;
  readonly time: string;
}

const FORMAT = defineFormat<{ readonly marks: readonly TimerMark[] }>('palm-call-timers', 1, {
  marks: listOf(objectOf<TimerMark>({ imei: TEXT, last: orNull(NUMBER), lifetime: NUMBER, time: TEXT })),
});

const file = (): string => statePath('call-timers.json');

export function readTimerMark(imei: string): TimerMark | null {
  return readDocument(file(), FORMAT)?.marks.find((mark) => mark.imei === imei) ?? null;
}

export async function writeTimerMark(mark: TimerMark): Promise<void> {
  await updateDocument(file(), FORMAT, (current) => ({
    marks: [...(current?.marks.filter(({ imei }) => imei !== mark.imei) ?? []), mark],
  }));
}
