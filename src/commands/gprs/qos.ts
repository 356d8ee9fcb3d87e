import { argument, defineCommand, option } from '../../cli/command.ts';
import type { Cell } from '../../cli/output.ts';
import { PROFILE_SETTINGS } from '../../cli/profile-settings.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { listContexts, pickContext } from '../../core/phone/packet/contexts.ts';
import {
  clearQos,
  QOS_CLASSES,
  readCurrentQos,
  readQos,
  writeClasses,
  writeQci,
  type Qos,
} from '../../core/phone/packet/qos.ts';
import { withSim } from '../nwk/with-sim.ts';
import { CID_OPTION, given, isEmpty, profileQos } from './shared.ts';

const { qosPrecedence, qosDelay, qosReliability, qosPeak, qosMean } = PROFILE_SETTINGS;

export const QOS = defineCommand({
  name: 'qos',
  summary: 'Show or set the quality of service of a context',
  description:
    'Class 0 is the subscribed value. A class that is left out stays as it is,\n' +
    'unless the profile requests one. "current" is what the network granted.',
  arguments: {
    kind: argument('[kind]', 'which quality', {
      choices: ['requested', 'minimum', 'current'],
      default: 'requested',
    }),
  },
  options: {
    cid: CID_OPTION,
    precedence: option('--precedence <n>', qosPrecedence.description, { parse: qosPrecedence.parse }),
    delay: option('--delay <n>', qosDelay.description, { parse: qosDelay.parse }),
    reliability: option('--reliability <n>', qosReliability.description, { parse: qosReliability.parse }),
    peak: option('--peak <n>', qosPeak.description, { parse: qosPeak.parse }),
    mean: option('--mean <n>', qosMean.description, { parse: qosMean.parse }),
    qci: option('--qci <n>', 'the class to request on LTE or 5G', { parse: integer(0, 255) }),
    clear: option('--clear', 'go back to the subscribed values'),
  },
  examples: [
    { about: 'Ask for low delay', command: 'palm gprs qos requested --delay 1' },
    { about: 'See what the network gave', command: 'palm gprs activate && palm gprs qos current' },
  ],
  async run(context, { kind, cid, clear, qci, ...flags }) {
    const classes = given(flags);
    const sets = qci !== undefined || !isEmpty(classes);
    if (clear && sets) throw new PalmError('usage', '--clear takes no classes');
    if ((clear || sets) && kind === 'current')
      throw new PalmError('usage', 'only the network sets the current quality');
    if (qci !== undefined && kind === 'minimum')
      throw new PalmError('usage', 'LTE and 5G have no minimum quality');
    const qos = await withSim(context, 'Reaching the context', async (phone) => {
      const { cid: id, active } = pickContext(await listContexts(phone), cid);
      const head = { cid: id, kind };
      if (kind === 'current' && active === false)
        throw new PalmError('not-allowed', `context ${id} is not active`, {
          hint: `Activate it with \`palm gprs activate ${id}\`.`,
        });
      if (kind === 'current') return { ...head, ...(await readCurrentQos(phone, id)) };
      if (clear) await clearQos(phone, kind, id);
      if (qci !== undefined) await writeQci(phone, id, qci);
      const fromProfile = kind === 'requested' ? profileQos(context) : {};
      if (!isEmpty(classes)) await writeClasses(phone, kind, id, { ...fromProfile, ...classes });
      return { ...head, ...(await readQos(phone, kind, id)) };
    });
    context.out.record(qos, [['Context', qos.cid], ...qosFields(qos)]);
  },
});

/** The classes of GPRS, those of LTE and 5G, or both where the phone gave both. */
function qosFields(qos: Qos): [label: string, value: Cell][] {
  const rate = (kbits: number | null): string | null => (kbits === null ? null : `${kbits} kbit/s`);
  const classes = QOS_CLASSES.map((name): [string, Cell] => [
    name.replace(/^./, (first) => first.toUpperCase()),
    qos[name],
  ]);
  if ((qos.qci ?? qos.downlink) === null) return classes;
  return [
    ...classes.filter(([, value]) => value !== null),
    ['QCI', qos.qci],
    ['Downlink', rate(qos.downlink)],
    ['Uplink', rate(qos.uplink)],
  ];
}
