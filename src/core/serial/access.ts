// Why a user may not open a device, and the remedy.
import fs from 'node:fs';
import { PalmError } from '../error.ts';

const GROUP_READ_WRITE = 0o060;

export function noPermission(name: string): PalmError {
  return new PalmError('port-permission', `no permission to open ${name}`, { hint: accessHint(name) });
}

/** Null when this user may open the device. It is not opened to find out. */
export function accessDenial(name: string): PalmError | null {
  try {
    if (process.platform !== 'win32') fs.accessSync(name, fs.constants.R_OK | fs.constants.W_OK);
    return null;
  } catch {
    return noPermission(name);
  }
}

/** Null where the device's own permissions do not explain it. */
function accessHint(device: string): string | null {
  try {
    const { gid, mode } = fs.statSync(device);
    const groups = fs.readFileSync('/etc/group', 'utf8').split('\n');
    const [group, , , members = ''] =
      groups.map((line) => line.split(':')).find((row) => row[2] === `${gid}`) ?? [];
    if (group === undefined || gid === 0 || (mode & GROUP_READ_WRITE) !== GROUP_READ_WRITE) {
      return 'Only its owner may use it. Add a udev rule that sets GROUP="dialout", MODE="0660".';
    }
    if (process.getgroups?.().includes(gid)) return 'A container or a security policy forbids it.';
    const user = process.getBuiltinModule('node:os').userInfo().username;
    if (members.split(',').includes(user)) return `You are in the group ${group} now; log in again.`;
    return `Run \`sudo usermod -aG ${group} ${user}\`, then log in again.`;
  } catch {
    return null;
  }
}
