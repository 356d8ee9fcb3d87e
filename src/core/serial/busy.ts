import { PalmError } from '../error.ts';
import { describeHolder, type Holder } from '../system/lock.ts';

export const MODEM_MANAGER_HINT =
  'Keep ModemManager off it with `mmcli -m 0 --inhibit` or `--inhibit-device`,\n' +
  'or for good with a udev rule for the USB id that `palm srm list` shows:\n' +
  'ATTRS{idVendor}=="xxxx", ENV{ID_MM_DEVICE_IGNORE}="1"';

export class PortBusy extends PalmError {
  constructor(
    name: string,
    readonly holder: Holder,
    hint = holder.command === 'ModemManager' ? MODEM_MANAGER_HINT : null,
  ) {
    super('port-busy', `${name} is in use by ${describeHolder(holder)}`, { hint });
  }
}
