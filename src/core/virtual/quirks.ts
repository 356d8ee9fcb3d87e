// The misbehaviours of real modems that the virtual phone can put on.
import { PalmError } from '../error.ts';
import { FAULT_QUIRKS } from './faults.ts';
import { defineSection } from './service.ts';
import { SERVICES } from './services/index.ts';
import { WORDING_QUIRKS } from './wording.ts';

export const QUIRKS = defineSection<{ active: Record<string, string> }>('quirks', () => ({ active: {} }));

export const QUIRK_HELP: ReadonlyMap<string, string> = new Map(
  [FAULT_QUIRKS, WORDING_QUIRKS, ...SERVICES.map(({ quirks = {} }) => quirks)].flatMap((each) =>
    Object.entries<string>(each),
  ),
);

/** Reads `name` and `name=value`, alone or separated by commas. */
export function parseQuirks(specs: readonly string[]): Record<string, string> {
  const quirks: Record<string, string> = {};
  for (const spec of specs.flatMap((each) => each.split(/,(?=[a-z])/))) {
    const [name = '', ...value] = spec.split('=');
    if (!QUIRK_HELP.has(name)) {
      throw new PalmError('usage', `"${name}" is not a quirk`, { hint: '`palm virtual quirks` lists them.' });
    }
    quirks[name] = value.join('=');
  }
  return quirks;
}
