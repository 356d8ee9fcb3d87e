import { expect, test } from 'vitest';
import { palm, startPalm } from '../support/run.ts';
import { fakeSystem } from '../support/sysfs.ts';

function machine() {
  const system = fakeSystem();
  for (const host of ['mmc0', 'mmc1']) system.mmcHost(host);
  system.mmcCard('mmc0', { ro: 1 });
  system.usbSerial('1-2', { ttyUSB0: null, ttyUSB1: null });
  return { ...system, exp: (...words) => palm(['exp', ...words], { env: system.env }) };
}

test('list and info', async () => {
  const { exp } = machine();
  expect((await exp('list')).stdout.split('\n').map((row) => row.split('\t'))).toMatchObject([
    ['mmc0', 'yes', 'sd', 'SanDisk SC32G', '31.9 GB'],
    ['mmc1', 'no', 'sd', '', ''],
    ['usb1-2', 'yes', 'usb-modem', 'Acme EM9', ''],
    [''],
  ]);
  expect((await exp('info', 'mmcblk0', '--json')).json).toMatchObject({
    slot: 'mmc0',
    manufacturer: 'SanDisk',
    storage: true,
    readOnly: true,
    serial: false,
  });
  expect((await exp('info', 'mmc1', '--json')).error.palm).toBe('expErrCardNotPresent');
});

test('present answers by its exit code alone', async () => {
  const { exp } = machine();
  expect(await Promise.all(['mmc0', 'mmc1', 'usb9-9'].map((slot) => exp('present', slot)))).toMatchObject(
    [0, 1, 1].map((code) => ({ code, stdout: '', stderr: '' })),
  );
});

test("port gives a modem's ports, and is exit 6 for a memory card", async () => {
  const { exp, at } = machine();
  expect((await exp('port', 'usb1-2', '--json')).json).toEqual(
    [0, 1].map((n) => ({
      path: at(`dev/ttyUSB${n}`),
      stablePath: at(`dev/serial/by-id/usb-Acme_EM9-if0${n}-port0`),
      interface: n,
    })),
  );
  expect((await exp('port', 'mmc0')).code).toBe(6);
});

test('watch follows a card from insertion to removal', async () => {
  const system = machine();
  const watch = startPalm(['exp', 'watch', '--existing', '--json', '-c', '6', '--interval', '10ms'], {
    env: system.env,
  });
  await watch.waitFor(/usb1-2/);
  const remove = system.mmcCard('mmc1', { cid: 'second' });
  await watch.waitFor(/"mmc1"/);
  system.mount(['0:99', '/media/card', '/dev/mmcblk1p1']);
  await watch.waitFor(/"mounted"/);
  system.mount();
  await watch.waitFor(/"unmounted"/);
  remove();
  const { code, lines } = await watch.done;
  expect([
    code,
    ...lines.slice(2).map(({ event, slot, volume }) => [event, slot, volume?.mountPoint]),
  ]).toEqual([
    0,
    ['inserted', 'mmc1', undefined],
    ['mounted', 'mmc1', '/media/card'],
    ['unmounted', 'mmc1', '/media/card'],
    ['removed', 'mmc1', undefined],
  ]);
});
