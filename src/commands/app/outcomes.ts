// What the commands that launch handlers by hand have in common.
import { PalmError } from '../../core/error.ts';
import type { Outcome } from '../../core/events/apps/run.ts';
import { isJsonObject, parseJson, type JsonObject } from '../../core/text/json-document.ts';

export function jsonObject(text: string): JsonObject {
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (error) {
    throw new PalmError('bad-input', (error as Error).message);
  }
  if (isJsonObject(value)) return value;
  throw new PalmError('bad-input', 'give a JSON object, such as {"text":"hello"}');
}

/** What a handler wrote on stderr has been shown already. */
export function outcomeJson({ app, ok, handled, error, answer, output }: Outcome): object {
  return { app, ok, handled, error, answer, output };
}

/** Exit 1 when every handler failed, and 7 when some did. */
export function throwOnFailure(outcomes: readonly Outcome[]): void {
  const failed = outcomes.filter(({ ok }) => !ok);
  if (failed.length === 0) return;
  const message = failed.map(({ app, error }) => `the handler "${app}" ${error}`).join('; ');
  throw new PalmError(failed.length === outcomes.length ? 'handler-failed' : 'partial', message);
}
