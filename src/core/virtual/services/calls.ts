import type { Service } from '../service.ts';
import { CALL_CONTROL } from './calls/control.ts';
import { DATA_CALLS } from './calls/data.ts';
import { INCOMING_CALLS } from './calls/incoming.ts';
import { OUTGOING_CALLS } from './calls/outgoing.ts';
import { CALL_TONES } from './calls/tones.ts';

export const CALLS_SERVICES: readonly Service[] = [
  OUTGOING_CALLS,
  INCOMING_CALLS,
  CALL_CONTROL,
  CALL_TONES,
  DATA_CALLS,
];
