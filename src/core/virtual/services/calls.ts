import type { Service } from '../service.ts';

export const CALLS_SERVICES: readonly Service[] = [];
