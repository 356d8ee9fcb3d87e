import type { Service } from '../service.ts';
import { BASIC } from './basic.ts';
import { CALLS_SERVICES } from './calls.ts';
import { CHARSET_SERVICE } from './charset.ts';
import { INFORMATION_SERVICES } from './information.ts';
import { MESSAGES_SERVICES } from './messages.ts';
import { MULTIPLEXER_SERVICES } from './multiplexer.ts';
import { NETWORK_SERVICES } from './network.ts';
import { PACKET_DATA_SERVICES } from './packet-data.ts';
import { PHONEBOOK_SERVICES } from './phonebook.ts';
import { PIN_COUNTERS } from './pin-counters.ts';
import { RADIO_SERVICE } from './radio.ts';
import { SECURITY_SERVICES } from './security.ts';
import { SETTINGS_SERVICES } from './settings.ts';
import { SIM_FILES_SERVICES } from './sim-files.ts';
import { SIM_SERVICE } from './sim.ts';
import { TOOLKIT_SERVICES } from './toolkit.ts';

export const SERVICES: readonly Service[] = [
  BASIC,
  CHARSET_SERVICE,
  SIM_SERVICE,
  PIN_COUNTERS,
  RADIO_SERVICE,
  ...PHONEBOOK_SERVICES,
  ...MESSAGES_SERVICES,
  ...NETWORK_SERVICES,
  ...INFORMATION_SERVICES,
  ...SECURITY_SERVICES,
  ...SETTINGS_SERVICES,
  ...CALLS_SERVICES,
  ...PACKET_DATA_SERVICES,
  ...SIM_FILES_SERVICES,
  ...TOOLKIT_SERVICES,
  ...MULTIPLEXER_SERVICES,
];
