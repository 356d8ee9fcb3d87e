import { argument, defineCommand } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { isRefusal, PalmError } from '../../core/error.ts';
import {
  defineContext,
  listContexts,
  pickContext,
  readAddresses,
  setActive,
  type PdpContext,
} from '../../core/phone/packet/contexts.ts';
import { sameApn } from '../../core/phone/packet/address.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { withSim } from '../nwk/with-sim.ts';
import { isEmpty, parseCid, profileDefinition, requestProfileQos } from './shared.ts';

const CID = argument('[cid]', "the context (default: the one with the profile's APN, else the first)", {
  parse: parseCid,
});

/** Null when the profile's APN is in no context yet. */
async function findContext(context: Context, phone: Phone, cid?: number): Promise<PdpContext | null> {
  const contexts = await listContexts(phone);
  const { apn } = profileDefinition(context);
  if (cid !== undefined || !apn) return pickContext(contexts, cid);
  return contexts.find((each) => sameApn(each.apn, apn)) ?? null;
}

async function needContext(context: Context, phone: Phone, cid?: number): Promise<PdpContext> {
  const found = await findContext(context, phone, cid);
  if (found) return found;
  throw new PalmError('not-found', `no context has the profile's APN, ${profileDefinition(context).apn}`, {
    hint: '`palm gprs activate` defines it.',
  });
}

/** A context that was named is taken as it is; otherwise it is made to match the profile. */
async function prepare(context: Context, phone: Phone, cid?: number): Promise<PdpContext> {
  const found = await findContext(context, phone, cid);
  if (found?.active) return found;
  const wanted = cid === undefined ? profileDefinition(context) : {};
  const ready = found && isEmpty(wanted) ? found : await defineContext(phone, { ...wanted, cid: found?.cid });
  await requestProfileQos(context, phone, ready.cid);
  return ready;
}

export const ACTIVATE = defineCommand({
  name: 'activate',
  summary: 'Activate a context, and show its address',
  description: "With no id, the profile's APN and packet settings are applied first.",
  arguments: { cid: CID },
  options: { dryRun: DRY_RUN },
  examples: [{ about: 'Go online', command: 'palm gprs activate' }],
  async run(context, { cid, dryRun }) {
    if (dryRun) {
      const found = await withSim(context, 'Reading the contexts', (phone) =>
        findContext(context, phone, cid),
      );
      const apn = found ? found.apn : (profileDefinition(context).apn ?? null);
      const result = { cid: found?.cid ?? null, apn, active: found?.active ?? false, addresses: [], dryRun };
      return context.out.done(result, `Would go online through ${apn ?? "the network's APN"}`);
    }
    const activate = async (phone: Phone): Promise<PdpContext & { addresses: string[] }> => {
      const active = await setActive(phone, await prepare(context, phone, cid), true);
      const addresses = await readAddresses(phone, active.cid).catch((error: unknown) => {
        if (isRefusal(error)) return [];
        throw error;
      });
      return { ...active, addresses };
    };
    const { apn, addresses, cid: id } = await withSim(context, 'Activating', activate, { radio: true });
    const at = addresses.length > 0 ? ` at ${addresses.join(' and ')}` : '';
    context.out.done({ cid: id, apn, active: true, addresses, dryRun }, `Context ${id} is active${at}`);
  },
});

export const DEACTIVATE = defineCommand({
  name: 'deactivate',
  summary: 'Deactivate a context',
  arguments: { cid: CID },
  examples: [{ about: 'Go offline', command: 'palm gprs deactivate' }],
  async run(context, { cid }) {
    const { apn, cid: id } = await withSim(context, 'Deactivating', async (phone) =>
      setActive(phone, await needContext(context, phone, cid), false),
    );
    context.out.done({ cid: id, apn, active: false }, `Context ${id} is not active`);
  },
});

export const ADDRESS = defineCommand({
  name: 'address',
  summary: 'Show the IP addresses of a context',
  description: 'Exits 1 when it has none.',
  arguments: { cid: CID },
  examples: [
    { about: 'Which address did the network give?', command: 'palm gprs activate 1 && palm gprs address 1' },
  ],
  async run(context, { cid }) {
    const result = await withSim(context, 'Reading the address', async (phone) => {
      const found = await needContext(context, phone, cid);
      return { cid: found.cid, addresses: await readAddresses(phone, found.cid) };
    });
    if (result.addresses.length === 0) {
      throw new PalmError('not-found', `context ${result.cid} has no address`, {
        hint: `Activate it with \`palm gprs activate ${result.cid}\`.`,
      });
    }
    context.out.result(result, result.addresses.join('\n'));
  },
});
