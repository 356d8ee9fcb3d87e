// The part of a search that handlers answer, through the find launch code.
import type { Context } from '../../cli/context.ts';
import { broadcast } from '../../cli/handlers.ts';
import { foldText } from '../../core/contacts/search.ts';
import { PalmError } from '../../core/error.ts';
import type { Outcome } from '../../core/events/apps/run.ts';
import type { App } from '../../core/store/apps.ts';
import { isJsonObject } from '../../core/text/json-document.ts';
import type { Findings, Hit } from './hit.ts';

const badAnswer = (reason: string): PalmError => new PalmError('handler-failed', reason);

/** A line is a JSON object, or a ref and a text with a tab between them, or a text. */
function matchOf(line: string): unknown {
  try {
    if (line.startsWith('{')) return JSON.parse(line);
  } catch {
    // A text that starts with a brace.
  }
  const tab = line.indexOf('\t');
  return tab < 0 ? { text: line } : { ref: line.slice(0, tab), text: line.slice(tab + 1) };
}

function matchesOf({ answer, output }: Outcome): unknown[] {
  if (answer && 'matches' in answer) {
    if (Array.isArray(answer.matches)) return answer.matches;
    throw badAnswer('its "matches" is not a list');
  }
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const isMatch = answer && Object.keys(answer).some((key) => key !== 'handled');
  return [...lines.map(matchOf), ...(isMatch ? [answer] : [])];
}

function toHit(app: string, match: unknown): Hit {
  const fields = isJsonObject(match) ? match : { text: match };
  const field = (key: string): string | null => {
    const value = fields[key];
    return (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : null;
  };
  const [ref, name, number, time, text] = [
    field('ref'),
    field('name'),
    field('number'),
    field('time'),
    field('text'),
  ];
  if ((ref ?? name ?? number ?? text) === null)
    throw badAnswer('it gave a match with no ref, name, number or text');
  return { ref: ref === null ? `app:${app}` : `app:${app}:${ref}`, source: 'apps', name, number, time, text };
}

export async function searchApps(
  context: Context,
  apps: readonly App[],
  text: string,
  findings: Findings,
): Promise<void> {
  // Palm's strAsTyped and strToFind.
  const launch = { topic: 'find', params: { text, folded: foldText(text) } };
  for (const outcome of await broadcast(context, apps, launch, { keepOutput: true, keepFailures: true })) {
    try {
      if (outcome.error !== null) throw badAnswer(`it ${outcome.error}`);
      if (outcome.isCut) throw badAnswer('it printed more than 1 MB');
      findings.add(matchesOf(outcome).map((match) => toHit(outcome.app, match)));
    } catch (error) {
      findings.fail(`the app "${outcome.app}"`, error);
    }
  }
}
