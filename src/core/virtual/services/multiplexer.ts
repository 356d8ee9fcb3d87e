import type { Service } from '../service.ts';

export const MULTIPLEXER_SERVICES: readonly Service[] = [];
