import type { Service } from '../service.ts';
import { INDICATOR_SERVICE } from './network/indicators.ts';
import { OPERATOR_SERVICE } from './network/operators.ts';
import { REGISTRATION_SERVICE } from './network/registration.ts';
import { USSD_SERVICE } from './network/ussd.ts';

export const NETWORK_SERVICES: readonly Service[] = [
  REGISTRATION_SERVICE,
  INDICATOR_SERVICE,
  OPERATOR_SERVICE,
  USSD_SERVICE,
];
