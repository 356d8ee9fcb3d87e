import type { Service } from '../service.ts';

export const NETWORK_SERVICES: readonly Service[] = [];
