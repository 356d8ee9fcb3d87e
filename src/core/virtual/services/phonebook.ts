import type { Service } from '../service.ts';

export const PHONEBOOK_SERVICES: readonly Service[] = [];
