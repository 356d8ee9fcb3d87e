import type { Service } from '../service.ts';

export const SIM_FILES_SERVICES: readonly Service[] = [];
