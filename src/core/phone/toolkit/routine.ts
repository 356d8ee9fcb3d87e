// The answers that need no person: ETSI TS 102 223, 6.4 and 6.7.
import type { Answer } from '../../toolkit/answer.ts';
import type { ProactiveCommand } from '../../toolkit/command.ts';
import { dateTimeObject, languageObject } from '../../toolkit/encode.ts';
import type { CommandName } from '../../toolkit/names.ts';
import { readLanguage } from './profile.ts';
import type { Toolkit } from './toolkit.ts';

export const HOST_EVENTS = ['user-activity', 'idle-screen', 'language', 'browser-end'] as const;

/** Taking note of these is all that they ask. A tone is answered as by a phone set to silent. */
const NOTED: readonly CommandName[] = [
  'display-text',
  'play-tone',
  'more-time',
  'setup-menu',
  'setup-idle-mode-text',
  'language-notification',
];

const OK: Answer = { result: 'ok' };
const BEYOND: Answer = { result: 'beyond-capabilities' };

export async function routineAnswer(
  { phone, driver }: Toolkit,
  { command, details }: ProactiveCommand,
): Promise<Answer> {
  if (NOTED.includes(command)) return OK;
  if (command === 'unknown')
    return { result: details.malformed ? 'data-not-understood' : 'type-not-understood' };
  if (driver.carriesOut) return command === 'refresh' || command === 'setup-event-list' ? OK : BEYOND;
  if (command === 'setup-event-list') {
    const wanted = details.events as readonly string[];
    return wanted.every((event) => (HOST_EVENTS as readonly string[]).includes(event)) ? OK : BEYOND;
  }
  if (details.wants === 'time') return { ...OK, objects: dateTimeObject(new Date()) };
  const language = details.wants === 'language' ? await readLanguage(phone) : null;
  return language?.length === 2 ? { ...OK, objects: languageObject(language) } : BEYOND;
}
