import type { Service } from '../service.ts';

export const INFORMATION_SERVICES: readonly Service[] = [];
