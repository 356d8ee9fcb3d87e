import { isIP } from 'node:net';
import { argument, defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { readSecretFile } from '../../cli/secrets.ts';
import { onOff } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { parseApn } from '../../core/phone/packet/address.ts';
import {
  defineContext,
  deleteContext,
  freeContextId,
  listContexts,
  pickContext,
} from '../../core/phone/packet/contexts.ts';
import { AUTH_PROTOCOLS, setCredentials, type Credentials } from '../../core/phone/packet/credentials.ts';
import { withSim } from '../nwk/with-sim.ts';
import { CID_OPTION, given, parseCid, profileDefinition, requestProfileQos } from './shared.ts';

const ON_OFF = { choices: ['on', 'off'], parse: onOff };

function parseAddress(text: string): string {
  if (isIP(text)) return text.toLowerCase();
  throw new PalmError('bad-input', `"${text}" is not an IP address`);
}

function credentialsOf(
  auth?: Credentials['protocol'],
  user?: string,
  passwordFile?: string,
): Credentials | null {
  if (auth === 'none') return { protocol: auth, user: '', password: '' };
  if (user === undefined && (auth ?? passwordFile) !== undefined)
    throw new PalmError('usage', '--auth and --password-file need --user');
  if (user === undefined) return null;
  const password =
    passwordFile === undefined ? (process.env.PALM_APN_PASSWORD ?? '') : readSecretFile(passwordFile);
  return { protocol: auth ?? 'pap', user, password };
}

export const CONTEXTS = defineCommand({
  name: 'contexts',
  alias: 'list',
  summary: 'List the contexts, and which are active',
  examples: [{ about: 'List them', command: 'palm gprs contexts' }],
  async run(context) {
    await context.out.list(
      await withSim(context, 'Reading the contexts', listContexts),
      [
        { title: 'Cid', value: (each) => each.cid, align: 'right' },
        { title: 'Type', value: (each) => each.type },
        { title: 'APN', value: (each) => each.apn },
        { title: 'Active', value: (each) => each.active },
        { title: 'Address', value: (each) => each.address },
      ],
      'No context is defined.',
    );
  },
});

export const APN = defineCommand({
  name: 'apn',
  summary: 'Show or set the access point name',
  arguments: { apn: argument('[name]', "the APN; '' leaves it to the network", { parse: parseApn }) },
  options: { cid: CID_OPTION },
  examples: [
    { about: 'Set the APN', command: 'palm gprs apn web.example' },
    { about: 'Read it', command: 'palm gprs apn' },
  ],
  async run(context, { apn, cid }) {
    const found = await withSim(context, 'Reaching the context', async (phone) => {
      const contexts = await listContexts(phone);
      if (apn === undefined) return pickContext(contexts, cid);
      return defineContext(phone, { cid: cid ?? contexts.find((each) => each.cid > 0)?.cid, apn });
    });
    context.out.result(found, () => context.out.text(found.apn ?? ''));
  },
});

export const DEFINE = defineCommand({
  name: 'define',
  summary: 'Define or change a context',
  description:
    "What is left out comes from the profile, or stays as it is. The user's\n" +
    'password comes from --password-file or PALM_APN_PASSWORD.',
  arguments: {
    cid: argument('[cid]', 'the context (default: the one with this APN, else a free one)', {
      parse: parseCid,
    }),
  },
  options: {
    apn: option('--apn <name>', 'the access point name', { parse: parseApn }),
    type: option('--type <type>', 'the protocol (default: IP for a new context)', {
      choices: ['IP', 'IPV6', 'IPV4V6', 'PPP', 'Non-IP'],
    }),
    address: option('--address <ip>', 'a fixed address to ask for', { parse: parseAddress }),
    dataCompression: option('--data-compression <state>', 'compress the data', ON_OFF),
    headerCompression: option('--header-compression <state>', 'compress the headers', ON_OFF),
    user: option('--user <name>', 'the user name for the access point'),
    passwordFile: option('--password-file <file>', 'a file with the password', { complete: 'file' }),
    auth: option('--auth <protocol>', 'how to log in (default: pap with --user)', {
      choices: AUTH_PROTOCOLS,
    }),
  },
  examples: [
    { about: 'A context for IPv4 and IPv6', command: 'palm gprs define --apn web.example --type IPV4V6' },
    {
      about: 'One that needs a login',
      command: 'PALM_APN_PASSWORD=web palm gprs define 3 --apn vpn.example --user web',
    },
  ],
  async run(context, { user, passwordFile, auth, ...fields }) {
    const credentials = credentialsOf(auth, user, passwordFile);
    const wanted = { ...profileDefinition(context), ...given(fields) };
    if (wanted.cid === undefined && wanted.apn === undefined)
      throw new PalmError('usage', 'give a context id or --apn', { hint: 'See `palm gprs define --help`.' });
    const defined = await withSim(context, 'Defining the context', async (phone) => {
      const result = await defineContext(phone, wanted);
      try {
        if (credentials) await setCredentials(phone, result.cid, credentials);
        await requestProfileQos(context, phone, result.cid);
      } catch (error) {
        if (!(error instanceof PalmError) || ![1, 6].includes(error.exit)) throw error;
        throw new PalmError('partial', `context ${result.cid} is defined, but ${error.message}`, {
          device: error.device,
        });
      }
      return result;
    });
    context.out.done(
      defined,
      `Context ${defined.cid} is ${defined.type} through ${defined.apn ?? "the network's APN"}`,
    );
  },
});

export const DELETE = defineCommand({
  name: 'delete',
  summary: 'Delete a context',
  arguments: { cid: argument('<cid>', 'the context', { parse: parseCid }) },
  options: { dryRun: DRY_RUN },
  examples: [{ about: 'Free context 1', command: 'palm gprs delete 1' }],
  async run(context, { cid, dryRun }) {
    const deleted = await withSim(context, 'Deleting the context', async (phone) => {
      const found = pickContext(await listContexts(phone), cid);
      if (!dryRun) await deleteContext(phone, found);
      return found;
    });
    context.out.done(
      { deleted, dryRun },
      `${dryRun ? 'Would delete' : 'Deleted'} context ${cid} (${deleted.apn ?? 'no APN'})`,
    );
  },
});

export const FREE_ID = defineCommand({
  name: 'free-id',
  summary: 'Show the first context id that is not in use',
  examples: [
    { about: 'Define a further context', command: 'palm gprs define "$(palm gprs free-id)" --apn mms' },
  ],
  async run(context) {
    const cid = await withSim(context, 'Reading the contexts', async (phone) =>
      freeContextId(phone, await listContexts(phone)),
    );
    context.out.result({ cid }, String(cid));
  },
});
