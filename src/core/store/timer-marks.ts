// Where each phone's call timers stood when the user last reset them.
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { statePath } from './home.ts';

export interface TimerMark {
  readonly imei: string;
  readonly last: number | null;
  readonly lifetime: number;
  readonly time: string;
}

const FORMAT: DocumentFormat<{ readonly marks: readonly TimerMark[] }> = {
  name: 'palm-call-timers',
  version: 1,
  read({ marks }) {
    if (!Array.isArray(marks) || !marks.every(isMark)) throw badKey('marks', 'a list of timer marks');
    return { marks };
  },
};

const file = (): string => statePath('call-timers.json');

function isMark(value: unknown): value is TimerMark {
  return (
    isJsonObject(value) &&
    typeof value.imei === 'string' &&
    typeof value.lifetime === 'number' &&
    typeof value.time === 'string'
  );
}

export function readTimerMark(imei: string): TimerMark | null {
  return readDocument(file(), FORMAT)?.marks.find((mark) => mark.imei === imei) ?? null;
}

export async function writeTimerMark(mark: TimerMark): Promise<void> {
  await updateDocument(file(), FORMAT, (current) => ({
    marks: [...(current?.marks.filter(({ imei }) => imei !== mark.imei) ?? []), mark],
  }));
}
