import { argument, defineBody, defineCommand, option } from '../../cli/command.ts';
import { integer, timeLimit } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { watchExpansion } from '../../core/expansion/events.ts';
import { listSerialDevices, stableName } from '../../core/expansion/serial-devices.ts';
import { listSlots } from '../../core/expansion/slots.ts';
import { cardName, describeSize, findSlot, needCard, noteLimits } from './slots.ts';

const SLOT = argument('<slot>', "a slot's name, or a device of its card");
const NEEDS_CARD = 'needs a card';

const list = defineCommand({
  name: 'list',
  summary: 'List the slots, and what is in them',
  examples: [{ about: 'List the slots', command: 'palm exp list' }],
  async run(context) {
    await context.out.list(
      await listSlots(),
      [
        { title: 'Slot', value: (row) => row.slot },
        { title: 'Present', value: (row) => row.present },
        { title: 'Media', value: (row) => row.mediaType },
        { title: 'Card', value: (row) => cardName(row.card), shrink: true },
        { title: 'Size', value: (row) => describeSize(row.card?.bytes), align: 'right' },
      ],
      'There is no slot.',
    );
    noteLimits(context);
  },
});

const info = defineCommand({
  name: 'info',
  summary: 'Describe the card in a slot',
  arguments: { slot: SLOT },
  examples: [{ about: 'Describe an SD card', command: 'palm exp info mmc0', untested: NEEDS_CARD }],
  async run({ out }, input) {
    const { card, slot, mediaType, removable } = await needCard(input.slot);
    out.record({ slot, mediaType, removable, ...card }, [
      ['Slot', slot],
      ['Media', mediaType],
      ['Manufacturer', card.manufacturer],
      ['Product', card.product],
      ['Class', card.class],
      ['Unique id', card.uniqueId],
      ['Removable', removable],
      ['Storage', card.storage],
      ['Size', describeSize(card.bytes)],
      ['Read-only', card.readOnly],
      ['Device', card.device],
      ['Mounted on', card.volumes.map(({ mountPoint }) => mountPoint).join(', ') || null],
      ['Serial', card.serial],
      ['Ports', card.ports.join(', ') || null],
    ]);
  },
});

const present = defineCommand({
  name: 'present',
  summary: 'Exit 0 if a slot holds a card, and 1 if not',
  arguments: { slot: SLOT },
  examples: [
    {
      about: 'Back up only onto a card',
      command: 'palm exp present mmc0 && palm phb export -o /media/card/sim.vcf',
      untested: NEEDS_CARD,
    },
  ],
  async run({ out }, { slot }) {
    // The slot of a USB device goes with the device, so an unknown one is an empty one.
    const found = await findSlot(slot);
    const result = { slot: found?.slot ?? slot, present: found?.present ?? false };
    out.result(result, () =>
      out.note(
        found
          ? `${result.slot} ${found.present ? 'holds a card' : 'is empty'}.`
          : `There is no slot "${slot}".`,
      ),
    );
    return result.present ? 0 : 1;
  },
});

const port = defineCommand({
  name: 'port',
  summary: 'List the serial ports of the card in a slot',
  arguments: { slot: SLOT },
  examples: [
    {
      about: "Find a modem's AT port",
      command: 'palm srm probe $(palm exp port usb1-2 | cut -f1)',
      untested: 'needs a modem',
    },
  ],
  async run({ out }, input) {
    const { card, slot } = await needCard(input.slot);
    if (!card.serial) {
      throw new PalmError('unsupported', `the card in ${slot} has no serial port`, {
        palm: 'expErrUnsupportedOperation',
      });
    }
    const devices = await listSerialDevices();
    const rows = devices
      .filter(({ path }) => card.ports.includes(path))
      .map((device) => ({
        path: device.path,
        stablePath: stableName(device, devices),
        interface: device.usb?.interface ?? null,
      }));
    await out.list(rows, [
      { title: 'Port', value: (row) => row.path },
      { title: 'Interface', value: (row) => row.interface },
      { title: 'Stable name', value: (row) => row.stablePath },
    ]);
  },
});

const watch = defineCommand({
  name: 'watch',
  summary: 'Report cards that are inserted, removed, mounted and unmounted',
  options: {
    existing: option('--existing', 'begin with the cards and volumes that are there'),
    count: option('-c, --count <n>', 'stop after this many events', { parse: integer(1) }),
    interval: option('--interval <duration>', 'how often to look (default: 1s)', { parse: timeLimit }),
  },
  examples: [{ about: 'Follow the slots', command: 'palm exp watch --json', untested: 'runs until stopped' }],
  async run(context, { existing, count = Infinity, interval }) {
    const { out, signal } = context;
    context.stopWhenOutputCloses();
    noteLimits(context);
    let left = count;
    for await (const change of watchExpansion({ signal, interval, existing })) {
      const { time, event, slot, card, volume } = change;
      out.item(
        change,
        [time, event, slot, volume?.mountPoint ?? cardName(card) ?? '']
          .join('  ')
          .replaceAll('\n', '\\n')
          .trimEnd(),
      );
      if (--left === 0) return;
    }
  },
});

export default defineBody({
  description:
    "Palm's Expansion Manager, for this machine's SD/MMC and PC Card slots, card\n" +
    'readers and other removable media, and USB modems. It opens no device.',
  examples: [{ about: 'List the slots', command: 'palm exp list' }],
  commands: [list, info, present, port, watch],
});
