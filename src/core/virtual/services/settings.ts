import type { Service } from '../service.ts';

export const SETTINGS_SERVICES: readonly Service[] = [];
