import { defineBody } from '../../cli/command.ts';
import { ACTIVATE, ADDRESS, DEACTIVATE } from './activation.ts';
import { APN, CONTEXTS, DEFINE, DELETE, FREE_ID } from './contexts.ts';
import { COUNTERS } from './counters.ts';
import { QOS } from './qos.ts';
import { ATTACH, EVENTS, REGISTRATION, SMS } from './settings.ts';

export default defineBody({
  description:
    'These commands set up the modem, on 2G as on LTE and 5G. Carrying the packets\n' +
    'is left to pppd, or to the driver of its network interface.',
  examples: [
    { about: 'Go online', command: 'palm gprs apn internet && palm gprs activate' },
    { about: 'List the contexts', command: 'palm gprs contexts' },
  ],
  commands: [
    ATTACH,
    REGISTRATION,
    CONTEXTS,
    APN,
    DEFINE,
    DELETE,
    FREE_ID,
    ACTIVATE,
    DEACTIVATE,
    ADDRESS,
    QOS,
    EVENTS,
    SMS,
    COUNTERS,
  ],
});
