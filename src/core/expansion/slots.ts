// The host's slots: SD/MMC and PC Card controllers, removable disks, and USB serial devices.
import path from 'node:path';
import { readDisks, type Disk } from './disks.ts';
import { listSerialDevices, type SerialDevice } from './serial-devices.ts';
import type { Card, CardIdentity, MediaType, Slot } from './slot.ts';
import { attribute, isBelow, namesIn, resolve, systemPath, usbParent } from './sysfs.ts';

const MODEM_DRIVERS = /^(option1?|qcserial|sierra|cdc_acm|hso|qcaux|zte_ev|ipw|visor)$/;
const MMC_TYPES: Readonly<Record<string, MediaType>> = { MMC: 'mmc', SDIO: 'sdio' };
/** The makers behind the commonest ids in an SD card's CID register. */
const SD_MAKERS: Readonly<Record<number, string>> = {
  0x01: 'Panasonic',
  0x02: 'Toshiba',
  0x03: 'SanDisk',
  0x1b: 'Samsung',
  0x1d: 'ADATA',
  0x27: 'Phison',
  0x28: 'Lexar',
  0x41: 'Kingston',
  0x74: 'Transcend',
};
/** A reader with several slots names each in the model of its disk. */
const READER_SLOTS: readonly (readonly [RegExp, MediaType])[] = [
  [/\bCF\b|Compact ?Flash|-CF|CF Card/i, 'compact-flash'],
  [/\b(micro)?SD(HC|XC)?\b|\bMMC\b/i, 'sd'],
  [/\bMS\b|Memory ?Stick|MSPRO/i, 'memory-stick'],
  [/\bSMC?\b|Smart ?Media|\bxD\b/i, 'smart-media'],
];
const PC_CARD_FIXED_DISK = 4;

/** The disks and ports that no slot has taken yet. */
class Parts {
  constructor(
    public disks: readonly Disk[],
    public ports: readonly SerialDevice[],
  ) {}

  takeBelow(folder: string): Parts {
    const isInside = (part: Disk | SerialDevice): boolean => isBelow(part.folder, folder);
    const taken = new Parts(this.disks.filter(isInside), this.ports.filter(isInside));
    this.disks = this.disks.filter((disk) => !isInside(disk));
    this.ports = this.ports.filter((port) => !isInside(port));
    return taken;
  }
}

/** Without sysfs, only the USB serial devices. */
export async function listSlots(): Promise<Slot[]> {
  const parts = new Parts(readDisks(), await listSerialDevices());
  return [
    ...namesIn(systemPath('sys/class/mmc_host')).map((host) => mmcSlot(host, parts)),
    ...namesIn(systemPath('sys/class/pcmcia_socket')).map((socket) => pcCardSlot(socket, parts)),
    ...parts.disks.flatMap(diskSlot),
    ...usbSlots(parts.ports),
  ];
}

function slotOf(slot: string, mediaType: MediaType, card: Card | null, removable = true): Slot {
  return { slot, present: card !== null, mediaType, removable, card };
}

function classOf(ports: Parts['ports'], hasDisk: boolean): Card['class'] {
  if (ports.some(({ driver, kind }) => kind === 'acm' || MODEM_DRIVERS.test(driver ?? ''))) return 'modem';
  if (ports.length > 0) return 'serial';
  return hasDisk ? 'storage' : 'io';
}

function cardOf(identity: CardIdentity, { disks: [disk], ports }: Parts): Card {
  return {
    ...identity,
    class: classOf(ports, disk !== undefined),
    storage: disk !== undefined,
    readOnly: disk?.readOnly ?? false,
    serial: ports.length > 0,
    bytes: disk?.bytes ?? null,
    device: disk ? systemPath('dev', disk.name) : null,
    ports: ports.map((port) => port.path),
    volumes: disk?.volumes ?? [],
  };
}

function mmcSlot(name: string, parts: Parts): Slot {
  const host = systemPath('sys/class/mmc_host', name);
  const inserted = namesIn(host).find((entry) => entry.startsWith(`${name}:`));
  const folder = inserted === undefined ? null : resolve(host, inserted);
  if (folder === null) return slotOf(name, 'sd', null);
  const mediaType = MMC_TYPES[attribute(folder, 'type') ?? ''] ?? 'sd';
  const maker = attribute(folder, 'manfid');
  const identity = {
    manufacturer: (mediaType === 'sd' ? SD_MAKERS[Number(maker)] : null) ?? maker,
    product: attribute(folder, 'name'),
    uniqueId: attribute(folder, 'cid') ?? attribute(folder, 'serial'),
  };
  const own = parts.takeBelow(folder);
  // Boot partitions mark an eMMC chip, which is soldered on.
  const isFixed =
    own.disks.some((disk) => disk.name.includes('boot')) ||
    resolve(host, 'device/of_node/non-removable') !== null;
  return slotOf(name, mediaType, cardOf(identity, own), !isFixed);
}

function pcCardSlot(socket: string, parts: Parts): Slot {
  const number = socket.replace(/\D/g, '');
  const name = `pcmcia${number}`;
  const folder = resolve(systemPath('sys/bus/pcmcia/devices', `${number}.0`));
  if (folder === null) return slotOf(name, 'pc-card', null);
  const identity = {
    manufacturer: attribute(folder, 'prod_id1'),
    product: attribute(folder, 'prod_id2'),
    uniqueId: null,
  };
  const isFlash = Number(attribute(folder, 'func_id')) === PC_CARD_FIXED_DISK;
  return slotOf(name, isFlash ? 'compact-flash' : 'pc-card', cardOf(identity, parts.takeBelow(folder)));
}

function diskSlot(disk: Disk): Slot[] {
  const { name, folder } = disk;
  const usb = usbParent(folder);
  const isMemoryStick = /^msp?blk/.test(name);
  if (attribute(folder, 'removable') !== '1' && usb === null && !isMemoryStick) return [];
  const [vendor, model] = [attribute(folder, 'device/vendor'), attribute(folder, 'device/model')];
  const named = READER_SLOTS.find(([pattern]) => pattern.test(model ?? ''))?.[1];
  const mediaType = name.startsWith('sr') ? 'optical' : isMemoryStick ? 'memory-stick' : (named ?? 'disk');
  const identity = {
    manufacturer: vendor ?? attribute(usb, 'manufacturer'),
    product: model ?? attribute(usb, 'product'),
    uniqueId: attribute(usb, 'serial') ?? attribute(folder, 'device/wwid'),
  };
  return [slotOf(name, mediaType, disk.bytes > 0 ? cardOf(identity, new Parts([disk], [])) : null)];
}

function usbSlots(devices: readonly SerialDevice[]): Slot[] {
  const groups = new Map<string, SerialDevice[]>();
  for (const device of devices.filter(({ kind, usb }) => usb !== null || kind === 'usb' || kind === 'acm')) {
    const parent = device.folder === null ? null : usbParent(device.folder);
    const name = parent === null ? path.basename(device.path) : `usb${path.basename(parent)}`;
    groups.set(name, [...(groups.get(name) ?? []), device]);
  }
  return [...groups].map(([name, ports]) => {
    const { manufacturer = null, product = null, serial = null } = ports[0]?.usb ?? {};
    const card = cardOf({ manufacturer, product, uniqueId: serial }, new Parts([], ports));
    return slotOf(name, card.class === 'modem' ? 'usb-modem' : 'usb-serial', card);
  });
}
