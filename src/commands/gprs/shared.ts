// The context id, and the packet settings of the profile.
import { option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { profileOf } from '../../cli/profile.ts';
import { integer } from '../../cli/values.ts';
import type { Definition } from '../../core/phone/packet/contexts.ts';
import { writeClasses, type QosClasses } from '../../core/phone/packet/qos.ts';
import type { Phone } from '../../core/phone/phone.ts';

export const parseCid = integer(0, 255);
export const CID_OPTION = option('--cid <n>', 'the context (default: the first)', { parse: parseCid });

/** Without the keys that hold nothing, so that spreading it hides no default. */
export function given<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;
}

export const isEmpty = (values: object): boolean => Object.keys(values).length === 0;

export function profileDefinition(context: Context): Partial<Definition> {
  const { apn, pdpType: type, dataCompression, headerCompression } = profileOf(context);
  return given({ apn, type, dataCompression, headerCompression });
}

export function profileQos(context: Context): Partial<QosClasses> {
  const profile = profileOf(context);
  return given({
    precedence: profile.qosPrecedence,
    delay: profile.qosDelay,
    reliability: profile.qosReliability,
    peak: profile.qosPeak,
    mean: profile.qosMean,
  });
}

export async function requestProfileQos(context: Context, phone: Phone, cid: number): Promise<void> {
  const classes = profileQos(context);
  if (!isEmpty(classes)) await writeClasses(phone, 'requested', cid, classes);
}
