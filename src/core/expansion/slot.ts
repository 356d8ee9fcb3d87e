// A slot and its card, after Palm's ExpCardInfoType.
import type { Volume } from './disks.ts';

export type MediaType =
  | 'sd'
  | 'mmc'
  | 'sdio'
  | 'compact-flash'
  | 'memory-stick'
  | 'smart-media'
  | 'pc-card'
  | 'optical'
  | 'disk'
  | 'usb-modem'
  | 'usb-serial';

export interface CardIdentity {
  readonly manufacturer: string | null;
  readonly product: string | null;
  readonly uniqueId: string | null;
}

export interface Card extends CardIdentity {
  readonly class: 'storage' | 'modem' | 'serial' | 'io';
  readonly storage: boolean;
  readonly readOnly: boolean;
  /** Whether it offers a serial port. */
  readonly serial: boolean;
  readonly bytes: number | null;
  /** The block device. */
  readonly device: string | null;
  readonly ports: readonly string[];
  readonly volumes: readonly Volume[];
}

export interface Slot {
  readonly slot: string;
  readonly present: boolean;
  /** That of the card; in an empty slot, what the slot is made for. */
  readonly mediaType: MediaType;
  readonly removable: boolean;
  readonly card: Card | null;
}
