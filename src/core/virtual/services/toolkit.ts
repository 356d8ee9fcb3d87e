import type { Service } from '../service.ts';

export const TOOLKIT_SERVICES: readonly Service[] = [];
