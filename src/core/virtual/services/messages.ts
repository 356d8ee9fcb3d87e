import type { Service } from '../service.ts';

export const MESSAGES_SERVICES: readonly Service[] = [];
