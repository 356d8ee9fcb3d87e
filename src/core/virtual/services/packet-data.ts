import type { Service } from '../service.ts';

export const PACKET_DATA_SERVICES: readonly Service[] = [];
