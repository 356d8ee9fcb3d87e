// The kinds of traffic that barring and forwarding apply to: the <class> of 3GPP TS 27.007, 7.4.

/** In the order of their bits. */
export const SERVICE_CLASSES = [
  'voice',
  'data',
  'fax',
  'sms',
  'data-sync',
  'data-async',
  'packet',
  'pad',
] as const;
export type ServiceClass = (typeof SERVICE_CLASSES)[number];

/** What a command means when it names no class: voice, data and fax. */
export const DEFAULT_CLASS_BITS = 7;
/** For a command that the network answers. */
export const NETWORK_TIMEOUT = 60_000;

export function classBits(classes: readonly ServiceClass[]): number {
  return classes.reduce((bits, name) => bits | (1 << SERVICE_CLASSES.indexOf(name)), 0);
}

export function classNames(bits: number): ServiceClass[] {
  return SERVICE_CLASSES.filter((_, index) => bits & (1 << index));
}

/** Whether any of `wanted` is among `classes`. A network answers for `data` with its narrower kinds. */
export function sharesClass(classes: readonly ServiceClass[], wanted: readonly ServiceClass[]): boolean {
  const widened = (names: readonly ServiceClass[]): number =>
    classBits(names) | (names.includes('data') ? 0xf0 : 0);
  return (widened(classes) & widened(wanted)) !== 0;
}
