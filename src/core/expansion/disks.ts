// Block devices, and where their volumes are mounted.
import { attribute, namesIn, resolve, systemPath } from './sysfs.ts';

export interface Volume {
  readonly device: string;
  readonly mountPoint: string;
  readonly fileSystem: string;
}

export interface Disk {
  readonly name: string;
  readonly folder: string;
  /** 0 in a reader that holds no card. */
  readonly bytes: number;
  readonly readOnly: boolean;
  readonly volumes: readonly Volume[];
}

/** sysfs counts in these, whatever the device's own sector is. */
const SECTOR = 512;

export function readDisks(): Disk[] {
  const mounts = readMounts();
  return namesIn(systemPath('sys/block')).flatMap((name) => {
    const folder = resolve(systemPath('sys/block', name));
    if (folder === null || resolve(folder, 'device') === null) return [];
    const parts = [name, ...namesIn(folder).filter((part) => part.startsWith(name))];
    const volumes = parts.flatMap((part) => {
      const number = attribute(folder, part === name ? 'dev' : `${part}/dev`);
      // The root volume may be listed as /dev/root, and btrfs under a number of its own.
      return mounts
        .filter((mount) => mount.number === number || mount.source === `/dev/${part}`)
        .map(({ mountPoint, fileSystem }) => ({ device: systemPath('dev', part), mountPoint, fileSystem }));
    });
    const bytes = (Number(attribute(folder, 'size')) || 0) * SECTOR;
    return { name, folder, bytes, readOnly: attribute(folder, 'ro') === '1', volumes };
  });
}

interface Mount {
  readonly number: string;
  readonly mountPoint: string;
  readonly fileSystem: string;
  readonly source: string;
}

/** proc_pid_mountinfo(5). */
function readMounts(): Mount[] {
  const unescape = (text: string): string =>
    text.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
  return (attribute(systemPath('proc/self'), 'mountinfo') ?? '').split('\n').flatMap((line) => {
    const [, number, mountPoint = '', fileSystem = '', source = ''] =
      /^\d+ \d+ (\d+:\d+) \S+ (\S+) .*? - (\S+) (\S+)/.exec(line) ?? [];
    return number ? { number, mountPoint: unescape(mountPoint), fileSystem, source } : [];
  });
}
