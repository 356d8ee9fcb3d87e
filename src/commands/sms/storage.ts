import { argument, defineBody, defineCommand, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import {
  chooseStores,
  countStores,
  STORE_ROLES,
  type StoreReport,
} from '../../core/phone/messages/stores.ts';
import { parseStore } from './selection.ts';

const KINDS: Readonly<Record<string, string>> = {
  SM: 'SIM',
  ME: 'phone',
  MT: 'SIM and phone',
  SR: 'delivery reports',
  BM: 'cell broadcasts',
  TA: 'adaptor',
};

const STORE = { parse: parseStore, choices: ['SM', 'ME'] };

async function showStores(context: Context, only?: string): Promise<void> {
  const stores = await withPhone(context, 'Counting messages', (phone) => countStores(phone, only));
  await context.out.list<StoreReport>(stores, [
    { title: 'Store', value: ({ storage }) => storage },
    { title: 'Used', value: ({ used }) => used, align: 'right' },
    { title: 'Capacity', value: ({ capacity }) => capacity, align: 'right' },
    { title: 'Selected to', value: ({ selectedTo }) => selectedTo.join(',') || null },
    { title: 'Kind', value: ({ storage }) => KINDS[storage] },
  ]);
}

const list = defineCommand({
  name: 'list',
  summary: 'List the stores, and how full they are',
  examples: [{ about: 'All stores', command: 'palm sms storage list' }],
  run: (context) => showStores(context),
});

const usage = defineCommand({
  name: 'usage',
  summary: 'Show how full one store is, or all',
  arguments: { store: argument('[store]', 'SM is the SIM, ME the phone', STORE) },
  examples: [{ about: 'How full the SIM is', command: 'palm sms storage usage SM --json' }],
  run: (context, { store }) => showStores(context, store),
});

const select = defineCommand({
  name: 'select',
  summary: 'Choose the stores that the phone uses',
  description: 'The choice stays after palm ends. Many modems forget it when they restart.',
  arguments: { store: argument('[store]', 'the store for all three uses', STORE) },
  options: {
    read: option('--read <store>', 'the store that bare indexes refer to', STORE),
    write: option('--write <store>', 'the store for drafts', STORE),
    receive: option('--receive <store>', 'the store for new messages', STORE),
  },
  examples: [
    { about: "Keep new messages in the phone's memory", command: 'palm sms storage select --receive ME' },
  ],
  async run(context, input) {
    const own = STORE_ROLES.map((role) => input[role]);
    if (!input.store && !own.some(Boolean)) throw new PalmError('usage', 'name a store');
    const names = await withPhone(context, 'Selecting', (phone) => chooseStores(phone, own, input.store));
    const [read = null, write = null, receive = null] = names;
    const words = names.map((name, role) => `${name} to ${STORE_ROLES[role]}`);
    context.out.done({ read, write, receive }, `Selected ${words.join(', ')}`);
  },
});

export default defineBody({
  description: 'With no command, lists the stores. Counts are of parts, not of messages.',
  examples: [{ about: 'See how full the stores are', command: 'palm sms storage' }],
  commands: [list, usage, select],
  run: (context) => showStores(context),
});
