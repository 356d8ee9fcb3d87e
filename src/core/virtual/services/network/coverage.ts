// The networks around the virtual phone, and where it stands with them.
import { defineSection, type Modem } from '../../service.ts';
import { isRadioOn } from '../radio.ts';
import { isUnlocked } from '../sim.ts';

export interface Operator {
  readonly id: string;
  readonly name: string;
  readonly shortName: string;
  readonly forbidden: boolean;
}

export const HOME_NETWORK = '00101';

/** The country code 001 is for test networks. */
export const NETWORK = defineSection('network', () => ({
  operators: [
    { id: HOME_NETWORK, name: 'Palm Test Network', shortName: 'Palm', forbidden: false },
    { id: '00102', name: 'Example Mobile, Inc.', shortName: 'Example', forbidden: false },
    { id: '00103', name: 'Closed Wireless', shortName: 'Closed', forbidden: true },
  ] as Operator[],
  operator: HOME_NETWORK,
  /** The <mode> of +COPS. */
  selection: 0,
  /** The <stat> of +CREG, while the radio and the SIM allow any. */
  status: 1,
  /** The <AcT> of +COPS. */
  technology: 7,
  area: 0x1904,
  cell: 0x01a2b3c,
  /** The strength of the carrier, while `hasSignal`. */
  dbm: -73,
  hasSignal: true,
  attached: true,
}));

const REGISTERED = [1, 5, 6, 7, 9, 10];
const DEREGISTERED = 2;

export function registrationStatus(modem: Modem): number {
  const { status, selection } = modem.state(NETWORK);
  return isRadioOn(modem) && isUnlocked(modem) && selection !== DEREGISTERED ? status : 0;
}

export function isRegistered(modem: Modem): boolean {
  return REGISTERED.includes(registrationStatus(modem));
}

export function isAttached(modem: Modem): boolean {
  return isRegistered(modem) && modem.state(NETWORK).attached;
}

export function generation(modem: Modem): 2 | 3 | 4 | 5 {
  const { technology } = modem.state(NETWORK);
  if ([0, 1, 3, 8].includes(technology)) return 2;
  return technology < 7 ? 3 : [11, 12].includes(technology) ? 5 : 4;
}

export function signalStrength(modem: Modem): number | null {
  const { dbm, hasSignal } = modem.state(NETWORK);
  return isRadioOn(modem) && hasSignal ? dbm : null;
}
