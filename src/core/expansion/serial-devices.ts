// The serial devices of this machine, found without opening any, and without udevadm.
import fs from 'node:fs';
import path from 'node:path';
import { describeSystemError, PalmError } from '../error.ts';
import { loadSerialBinding } from '../system/serial-binding.ts';
import { ancestry, attribute, hasSysfs, namesIn, resolve, systemPath, usbParent } from './sysfs.ts';

export interface UsbIdentity {
  readonly vendorId: string;
  readonly productId: string;
  readonly manufacturer: string | null;
  readonly product: string | null;
  readonly serial: string | null;
  readonly interface: number | null;
}

export interface SerialDevice {
  readonly path: string;
  /** Names that survive a replug: by the device's identity, and by the socket that it is in. */
  readonly byId: string | null;
  readonly byPath: string | null;
  readonly kind: 'usb' | 'acm' | 'bluetooth' | 'wwan' | 'uart';
  readonly driver: string | null;
  readonly usb: UsbIdentity | null;
  /** Its folder in sysfs. */
  readonly folder: string | null;
}

/** Since Linux 6.5 these stand between a UART and the driver that matters. */
const SERIAL_CORE_DRIVERS = ['port', 'ctrl'];
const PORT_UNKNOWN = '0';

export async function listSerialDevices(): Promise<SerialDevice[]> {
  if (hasSysfs()) return readSerialDevices();
  // A replaced root must never lead to this machine's own ports.
  return process.env.PALM_SYSROOT || process.platform === 'linux' ? readDevFolder() : askSerialport();
}

function readSerialDevices(): SerialDevice[] {
  const [byId, byPath] = [linksIn('by-id'), linksIn('by-path')];
  const inClass = (kind: string): [string, string | null][] =>
    namesIn(systemPath('sys/class', kind)).map((name) => [
      name,
      resolve(systemPath('sys/class', kind, name)),
    ]);
  const candidates = [...inClass('tty'), ...inClass('wwan').filter(([name]) => /at\d+$/.test(name))];
  return candidates.flatMap(([name, folder]) => {
    if (folder === null) return [];
    const parent = resolve(folder, 'device');
    // Consoles have no device behind them, and most ttyS are places where no UART was found.
    if ((parent === null && !name.startsWith('rfcomm')) || attribute(folder, 'type') === PORT_UNKNOWN)
      return [];
    const usb = parent && !name.startsWith('rfcomm') ? readUsb(parent) : null;
    return {
      path: systemPath('dev', name),
      byId: byId.get(name) ?? null,
      byPath: byPath.get(name) ?? null,
      kind: kindOf(name, usb),
      driver: name.startsWith('rfcomm') ? 'rfcomm' : parent && driverOf(parent),
      usb,
      folder,
    };
  });
}

/** Two sticks of one model often share their by-id name, which then leads to either. */
export function stableName(device: SerialDevice, all: readonly SerialDevice[]): string {
  const isTwin = (other: SerialDevice): boolean =>
    other !== device && other.usb !== null && JSON.stringify(other.usb) === JSON.stringify(device.usb);
  return (all.some(isTwin) ? null : device.byId) ?? device.byPath ?? device.path;
}

/** The listed device that a name leads to, by whatever links. */
export function deviceAt(spec: string, all: readonly SerialDevice[]): SerialDevice | null {
  const real = resolve(spec) ?? spec;
  return all.find((device) => (resolve(device.path) ?? device.path) === real) ?? null;
}

function kindOf(name: string, usb: UsbIdentity | null): SerialDevice['kind'] {
  if (/rfcomm|bluetooth/i.test(name)) return 'bluetooth';
  if (/^ttyACM|usbmodem/.test(name)) return 'acm';
  if (name.startsWith('wwan')) return 'wwan';
  return usb || /usb/i.test(name) ? 'usb' : 'uart';
}

function driverOf(folder: string): string | null {
  const names = ancestry(folder).map((each) => path.basename(resolve(each, 'driver') ?? ''));
  return names.find((name) => name !== '' && !SERIAL_CORE_DRIVERS.includes(name)) ?? null;
}

function readUsb(folder: string): UsbIdentity | null {
  const device = usbParent(folder);
  if (device === null) return null;
  const number = ancestry(folder)
    .map((each) => attribute(each, 'bInterfaceNumber'))
    .find(Boolean);
  return {
    vendorId: attribute(device, 'idVendor') ?? '',
    productId: attribute(device, 'idProduct') ?? '',
    manufacturer: attribute(device, 'manufacturer'),
    product: attribute(device, 'product'),
    serial: attribute(device, 'serial'),
    interface: number ? parseInt(number, 16) : null,
  };
}

/** From a device's name to udev's link to it. */
function linksIn(kind: string): Map<string, string> {
  const links = new Map<string, string>();
  for (const name of namesIn(systemPath('dev/serial', kind)).reverse()) {
    const link = systemPath('dev/serial', kind, name);
    try {
      links.set(path.basename(fs.readlinkSync(link)), link);
    } catch {
      // Unplugged since the folder was read.
    }
  }
  return links;
}

function bare(device: string, usb: UsbIdentity | null): SerialDevice {
  const kind = kindOf(path.basename(device), usb);
  return { path: device, byId: null, byPath: null, kind, driver: null, usb, folder: null };
}

function readDevFolder(): SerialDevice[] {
  const names = namesIn(systemPath('dev')).filter((name) => /^(tty(USB|ACM)|rfcomm)\d+$|^cu\.usb/.test(name));
  return names.map((name) => bare(systemPath('dev', name), null));
}

async function askSerialport(): Promise<SerialDevice[]> {
  const ports = await (await loadSerialBinding()).list().catch((error: unknown) => {
    throw new PalmError('port-unsupported', `cannot list the serial ports: ${describeSystemError(error)}`);
  });
  return ports.map(({ path: device, vendorId, productId = '', manufacturer = null, serialNumber = null }) =>
    bare(
      device,
      vendorId
        ? { vendorId, productId, manufacturer, product: null, serial: serialNumber, interface: null }
        : null,
    ),
  );
}
