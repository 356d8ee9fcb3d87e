import { defineBody } from '../../cli/command.ts';
import { listSerialDevices, stableName, type SerialDevice } from '../../core/expansion/serial-devices.ts';
import { accessDenial } from '../../core/serial/access.ts';
import { driverFor, type Capability } from '../../core/serial/drivers.ts';
import { readLineErrors } from '../../core/serial/line-errors.ts';

/** Drivers of modems that are on the USB bus themselves: there is no wire for a speed to apply to. */
const WIRELESS_DRIVERS = /^(option1?|qcserial|sierra|hso)$/;

export default defineBody({
  description: 'A stable name leads to the same modem after a replug or a reboot.',
  examples: [
    { about: 'List the devices', command: 'palm srm list' },
    { about: 'Give their USB identity to a script', command: 'palm srm list --json' },
  ],
  async run({ out }) {
    const devices = await listSerialDevices();
    const rows = devices.map((device) => {
      const { path, byId, byPath, kind, driver, usb } = device;
      const [stable, capabilities] = [stableName(device, devices), capabilitiesOf(device)];
      return {
        path,
        stablePath: stable,
        byId,
        byPath,
        kind,
        driver,
        usb,
        capabilities,
        accessible: accessDenial(path) === null,
      };
    });
    await out.list(
      rows,
      [
        { title: 'Port', value: (row) => row.path },
        { title: 'Driver', value: (row) => row.driver },
        { title: 'USB', value: ({ usb }) => usb && `${usb.vendorId}:${usb.productId}` },
        {
          title: 'Product',
          value: ({ usb }) => [usb?.manufacturer, usb?.product].filter(Boolean).join(' ') || null,
          shrink: true,
        },
        { title: 'Controls', value: (row) => row.capabilities.join(',') || null, shrink: true },
        { title: 'Stable name', value: (row) => (row.stablePath === row.path ? null : row.stablePath) },
      ],
      'There is no serial device.',
    );
  },
});

function capabilitiesOf({ path, kind, driver }: SerialDevice): readonly Capability[] {
  if (kind === 'wwan') return [];
  if (kind === 'bluetooth' || WIRELESS_DRIVERS.test(driver ?? '')) return ['signals'];
  return driverFor(path).capabilities.filter(
    (each) => each !== 'line-errors' || readLineErrors(path) !== null,
  );
}
