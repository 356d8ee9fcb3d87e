import path from 'node:path';
import { statePath } from '../store/home.ts';

export function isVirtualSpec(spec: string): boolean {
  return spec === 'virtual' || spec.startsWith('virtual:');
}

/** The state file of `virtual:FILE`; for any other port, or none, the default one. */
export function stateFileOf(spec: string | undefined): string {
  const named = spec?.startsWith('virtual:') ? spec.slice('virtual:'.length) : '';
  return named === '' ? statePath('virtual-phone.json') : path.resolve(named);
}
