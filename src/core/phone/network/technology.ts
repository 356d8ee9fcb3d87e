// Access technologies: the <AcT> of 3GPP TS 27.007, 7.3.

/** In the order of their numbers. */
export const TECHNOLOGIES = [
  'gsm',
  'gsm-compact',
  'umts',
  'edge',
  'hsdpa',
  'hsupa',
  'hspa',
  'lte',
  'ec-gsm-iot',
  'nb-iot',
  'lte-5gc',
  '5g',
  'ng-ran',
  '5g-nsa',
] as const;

export type Technology = (typeof TECHNOLOGIES)[number];

export function technologyOf(code: number | null): Technology | null {
  return TECHNOLOGIES[code ?? -1] ?? null;
}
