import type { Identity, Subscriber } from '../../core/phone/identity.ts';

export function identityFields(identity: Identity & Subscriber): [label: string, value: string | null][] {
  return [
    ['Manufacturer', identity.manufacturer],
    ['Model', identity.model],
    ['Revision', identity.revision],
    ['IMEI', identity.imei],
    ['IMSI', identity.imsi],
    ['ICCID', identity.iccid],
  ];
}
