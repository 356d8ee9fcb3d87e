import fs from 'node:fs';
import { expect, test } from 'vitest';
import { changesBetween } from '../../../src/core/expansion/events.ts';
import { listSerialDevices, stableName } from '../../../src/core/expansion/serial-devices.ts';
import { listSlots } from '../../../src/core/expansion/slots.ts';
import { fakeSystem } from '../../support/sysfs.ts';

test('serial devices are listed by kind, without consoles and empty UART places', async () => {
  const system = fakeSystem();
  system.usbSerial('1-2', { ttyUSB10: null, ttyUSB2: null }, { serial: 'A1' });
  system.usbSerial('1-3', { ttyACM0: null }, { driver: 'cdc_acm', product: 'K750' });
  system.uart('ttyS0');
  system.uart('ttyS1', { type: 0 });
  system.tty('sys/devices/virtual', 'rfcomm0');
  const devices = await listSerialDevices();
  expect(devices.map(({ path, kind, driver }) => [path.replace(system.root, ''), kind, driver])).toEqual([
    ['/dev/rfcomm0', 'bluetooth', 'rfcomm'],
    ['/dev/ttyACM0', 'acm', 'cdc_acm'],
    ['/dev/ttyS0', 'uart', 'serial'],
    ['/dev/ttyUSB2', 'usb', 'option1'],
    ['/dev/ttyUSB10', 'usb', 'option1'],
  ]);
  expect(devices[3].usb).toEqual({
    vendorId: '2c7c',
    productId: '0125',
    manufacturer: 'Acme',
    product: 'EM9',
    serial: 'A1',
    interface: 1,
  });
  expect(stableName(devices[3], devices)).toBe(system.at('dev/serial/by-id/usb-Acme_EM9_A1-if01-port0'));
});

test('two sticks with one identity are named by their sockets', async () => {
  const system = fakeSystem();
  system.usbSerial('1-2', { ttyUSB0: null });
  system.usbSerial('1-3', { ttyUSB1: null });
  const devices = await listSerialDevices();
  expect(devices.map((device) => stableName(device, devices).split('/dev/serial/')[1])).toEqual([
    'by-path/pci-0000:00:14.0-usb-0:2:1.0-port0',
    'by-path/pci-0000:00:14.0-usb-0:3:1.0-port0',
  ]);
});

test('each kind of slot is found, and a fixed disk is none', async () => {
  const system = fakeSystem();
  for (const host of ['mmc0', 'mmc1', 'mmc2']) system.mmcHost(host);
  system.mmcCard('mmc0', { ro: 1 });
  system.mmcCard('mmc2', { type: 'MMC', boot: true });
  system.reader('sdb', 'Compact Flash', 2_001_888);
  system.reader('sdc', 'SD/MMC', 0);
  system.reader('sdd', 'MS/MS-Pro', 0);
  system.disk('sys/devices/pci0000:00/ata1/0:0:0:0', 'sda', 8, { size: 1e9 });
  system.files('sys/class/pcmcia_socket/pcmcia_socket0');
  system.files('sys/devices/pci0000:00/0.0', { prod_id1: 'Acme', prod_id2: 'GPRS Card', func_id: '0x02' });
  system.link('sys/bus/pcmcia/devices/0.0', 'sys/devices/pci0000:00/0.0');
  system.tty('sys/devices/pci0000:00/0.0', 'ttyS4');
  system.usbSerial('1-2', { ttyUSB0: null, ttyUSB1: null });
  system.usbSerial('1-3', { ttyUSB2: null }, { driver: 'ftdi_sio' });
  system.mount(['179:1', '/media/MY\\040CARD', '/dev/root']);
  const slots = await listSlots();
  expect(
    slots.map(({ slot, present, mediaType, removable, card }) => [
      slot,
      present,
      mediaType,
      removable,
      card?.class,
    ]),
  ).toEqual([
    ['mmc0', true, 'sd', true, 'storage'],
    ['mmc1', false, 'sd', true, undefined],
    ['mmc2', true, 'mmc', false, 'storage'],
    ['pcmcia0', true, 'pc-card', true, 'serial'],
    ['sdb', true, 'compact-flash', true, 'storage'],
    ['sdc', false, 'sd', true, undefined],
    ['sdd', false, 'memory-stick', true, undefined],
    ['usb1-2', true, 'usb-modem', true, 'modem'],
    ['usb1-3', true, 'usb-serial', true, 'serial'],
  ]);
  expect(slots[0].card).toEqual({
    manufacturer: 'SanDisk',
    product: 'SC32G',
    uniqueId: '035344534333324780a1b2c3d4013a00',
    class: 'storage',
    storage: true,
    readOnly: true,
    serial: false,
    bytes: 31_914_983_424,
    device: system.at('dev/mmcblk0'),
    ports: [],
    volumes: [{ device: system.at('dev/mmcblk0p1'), mountPoint: '/media/MY CARD', fileSystem: 'vfat' }],
  });
});

test('a card swapped between two looks is a removal and an insertion', async () => {
  const system = fakeSystem();
  system.mmcHost('mmc0');
  const remove = system.mmcCard('mmc0');
  system.mount(['179:1', '/media/card', '/dev/mmcblk0p1']);
  const before = await listSlots();
  expect(changesBetween(before, await listSlots(), '')).toEqual([]);
  remove();
  system.mmcCard('mmc0', { cid: 'other' });
  expect(changesBetween(before, await listSlots(), '').map(({ event }) => event)).toEqual([
    'unmounted',
    'removed',
    'inserted',
    'mounted',
  ]);
});

test("without sysfs the USB serial devices remain, and never this machine's", async () => {
  const system = fakeSystem();
  system.usbSerial('1-2', { ttyUSB0: null });
  fs.rmSync(system.at('sys'), { recursive: true });
  expect((await listSlots()).map(({ slot, card }) => [slot, card.ports])).toEqual([
    ['ttyUSB0', [system.at('dev/ttyUSB0')]],
  ]);
  process.env.PALM_SYSROOT = system.at('mistyped');
  await expect(listSerialDevices()).rejects.toThrow('PALM_SYSROOT');
});
