import type { Service } from '../service.ts';

export const SECURITY_SERVICES: readonly Service[] = [];
