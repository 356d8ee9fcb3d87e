import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { tempDir } from './files.ts';

const USB = 'sys/devices/pci0000:00/0000:00:14.0/usb1';
const MMC = 'sys/devices/platform/fe340000.mmc/mmc_host';

/** A machine for PALM_SYSROOT, laid out as Linux lays out /sys and /dev. This process uses it until the test ends. */
export function fakeSystem() {
  const root = fs.realpathSync(tempDir());
  process.env.PALM_SYSROOT = root;
  onTestFinished(() => void delete process.env.PALM_SYSROOT);
  const at = (...names) => path.join(root, ...names);
  function files(folder, content = {}) {
    fs.mkdirSync(at(folder), { recursive: true });
    for (const [name, value] of Object.entries(content)) fs.writeFileSync(at(folder, name), `${value}\n`);
  }
  function link(name, target) {
    files(path.dirname(name));
    fs.rmSync(at(name), { force: true });
    fs.symlinkSync(path.relative(at(path.dirname(name)), at(target)), at(name));
  }
  function bind(folder, driver) {
    files(`sys/bus/any/drivers/${driver}`);
    link(`${folder}/driver`, `sys/bus/any/drivers/${driver}`);
  }
  /** `node` is a pseudo-terminal of the test's own, which the device's name then leads to. */
  function tty(parent, name, node = undefined, content = {}) {
    files(`${parent}/tty/${name}`, content);
    if (!parent.endsWith('virtual')) link(`${parent}/tty/${name}/device`, parent);
    link(`sys/class/tty/${name}`, `${parent}/tty/${name}`);
    if (node) fs.symlinkSync(node, at('dev', name));
    else files('dev', { [name]: '' });
  }
  function disk(parent, name, dev, content, folder = `${parent}/block/${name}`) {
    files(folder, { dev: `${dev}:0`, ro: 0, removable: 0, ...content });
    files(`${folder}/${name}${/\d$/.test(name) ? 'p' : ''}1`, { dev: `${dev}:1`, partition: 1 });
    link(`${folder}/device`, parent);
    link(`sys/block/${name}`, folder);
  }
  files('dev');
  files('proc/self', { mountinfo: '' });
  files(USB, { idVendor: '1d6b', idProduct: '0002', product: 'xHCI Host Controller' });
  for (const name of ['tty', 'tty0', 'console', 'ptmx']) tty('sys/devices/virtual', name);

  return {
    root,
    at,
    files,
    link,
    tty,
    disk,
    env: { PALM_SYSROOT: root },
    /** `ports` maps each name to its pseudo-terminal, or to null. Returns the function that unplugs it. */
    usbSerial(
      socket,
      ports,
      { driver = 'option1', product = 'EM9', serial = undefined, vendor = '2c7c' } = {},
    ) {
      const device = `${USB}/${socket}`;
      files(device, {
        idVendor: vendor,
        idProduct: '0125',
        manufacturer: 'Acme',
        product,
        ...(serial && { serial }),
      });
      Object.entries(ports).forEach(([name, node], index) => {
        const face = `${device}/${socket}:1.${index}`;
        const parent = driver === 'cdc_acm' ? face : `${face}/${name}`;
        files(face, { bInterfaceNumber: `0${index}` });
        bind(parent, driver);
        tty(parent, name, node);
        link(
          `dev/serial/by-id/usb-Acme_${product}${serial ? `_${serial}` : ''}-if0${index}-port0`,
          `dev/${name}`,
        );
        link(`dev/serial/by-path/pci-0000:00:14.0-usb-0:${socket.slice(2)}:1.${index}-port0`, `dev/${name}`);
      });
      return () => fs.renameSync(at(device), at(`unplugged-${socket}`));
    },
    /** Type 0 is a place where the kernel found no UART. */
    uart(name, { type = 4, node = undefined } = {}) {
      const device = `sys/devices/pnp0/00:0${name.at(-1)}`;
      bind(device, 'serial');
      bind(`${device}/00:00:0`, 'ctrl');
      bind(`${device}/00:00:0/00:00:0.0`, 'port');
      tty(`${device}/00:00:0/00:00:0.0`, name, node, { type });
    },
    mmcHost(host) {
      files(`${MMC}/${host}`);
      link(`sys/class/mmc_host/${host}`, `${MMC}/${host}`);
    },
    /** Appears in one step. Returns the function that takes the card out. */
    mmcCard(host, { type = 'SD', cid = '035344534333324780a1b2c3d4013a00', ro = 0, boot = false } = {}) {
      const [card, name] = [`${MMC}/${host}/${host}:aaaa`, host.replace('mmc', 'mmcblk')];
      const staged = `${MMC}/${host}/staged`;
      files(staged, { type, name: 'SC32G', manfid: '0x000003', serial: '0xa1b2c3d4', cid });
      disk(staged, name, 179, { size: 62_333_952, ro });
      if (boot)
        disk(staged, `${name}boot0`, 180, { size: 8192, ro: 1 }, `${staged}/block/${name}/${name}boot0`);
      if (boot) link(`sys/block/${name}boot0`, `${card}/block/${name}/${name}boot0`);
      link(`sys/block/${name}`, `${card}/block/${name}`);
      fs.rmSync(at(staged, 'block', name, 'device'));
      fs.symlinkSync('../..', at(staged, 'block', name, 'device'));
      if (boot) fs.rmSync(at(staged, 'block', name, `${name}boot0/device`));
      if (boot) fs.symlinkSync('..', at(staged, 'block', name, `${name}boot0/device`));
      fs.renameSync(at(staged), at(card));
      return () => fs.renameSync(at(card), at(`removed-${cid}`));
    },
    /** One slot of a USB card reader. With no sectors it is empty. */
    reader(name, model, size) {
      const unit = `${USB}/1-9/1-9:1.0/host2/target2:0:0/2:0:0:${name.charCodeAt(2) - 97}`;
      files(`${USB}/1-9`, { idVendor: '058f', idProduct: '6362', serial: '058F63626476' });
      files(unit, { vendor: 'Generic-', model: model.padEnd(16) });
      disk(unit, name, 8, { removable: 1, size, dev: `8:${name.charCodeAt(2)}` });
    },
    /** Each is [major:minor, mount point, source]. */
    mount(...mounts) {
      const line = ([number, point, source], id) =>
        `${30 + id} 1 ${number} / ${point} rw shared:1 - vfat ${source} rw`;
      fs.writeFileSync(at('proc/self/next'), mounts.map(line).join('\n'));
      fs.renameSync(at('proc/self/next'), at('proc/self/mountinfo'));
    },
  };
}
