import type { Service } from '../service.ts';
import { ARRIVAL } from './sms/arrival.ts';
import { CENTRE_SERVICE } from './sms/centre.ts';
import { STORAGE } from './sms/storage.ts';
import { SUBMISSION } from './sms/submission.ts';
import { TEXT_MODE } from './sms/text-mode.ts';

export const MESSAGES_SERVICES: readonly Service[] = [
  STORAGE,
  SUBMISSION,
  ARRIVAL,
  CENTRE_SERVICE,
  TEXT_MODE,
];
