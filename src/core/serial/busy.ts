import { PalmError } from '../error.ts';
import { describeHolder, type Holder } from '../system/lock.ts';

const MODEM_MANAGER_HINT =
  'Free it with `mmcli --inhibit-device`, or for good with a udev rule that sets ID_MM_DEVICE_IGNORE.';

export class PortBusy extends PalmError {
  constructor(
    name: string,
    readonly holder: Holder,
    hint = holder.command === 'ModemManager' ? MODEM_MANAGER_HINT : null,
  ) {
    super('port-busy', `${name} is in use by ${describeHolder(holder)}`, { hint });
  }
}
