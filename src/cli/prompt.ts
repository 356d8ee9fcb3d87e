import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { PalmError, toPalmError } from '../core/error.ts';
import { escapeBlock } from '../core/text/escape.ts';

/** Asks on the terminal. A hidden answer is not echoed. */
export async function askLine(question: string, hidden: boolean, signal: AbortSignal): Promise<string> {
  const prompt = `${escapeBlock(question)} `;
  const output = hidden ? new Writable({ write: (_chunk, _encoding, next) => next() }) : process.stderr;
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (hidden) process.stderr.write(prompt);
  let answered = false;
  try {
    const answer = await new Promise<string>((resolve, reject) => {
      reader.once('SIGINT', () => reject(new PalmError('cancelled', 'cancelled')));
      reader.once('close', () => reject(new PalmError('declined', 'no answer was given')));
      reader.question(prompt, { signal }).then(resolve, (error) => reject(toPalmError(error)));
    });
    answered = true;
    return answer;
  } finally {
    reader.close();
    if (hidden || !answered) process.stderr.write('\n');
  }
}
