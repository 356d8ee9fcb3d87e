// A raw TCP connection, as ser2net and terminal servers offer.
import { lookup } from 'node:dns/promises';
import net from 'node:net';
import { describeSystemError, PalmError, systemCode } from '../../error.ts';
import { delay } from '../../timing.ts';
import { PortBusy } from '../busy.ts';
import { Inflow, linkLost, type Endpoint, type Port } from '../port.ts';

const CONNECT_LIMIT = 8000;
/** How long the far end has to close its side, after which it is free for the next client. */
const CLOSE_LIMIT = 500;
const KEEP_ALIVE = 30_000;

/** What ser2net says before it hangs up on a second client. */
const IN_USE = /already in use\s*$/;

export const OTHER_CLIENT = { pid: null, command: 'another client' };

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was closed',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the name cannot be resolved at present',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
};

export async function locate(name: string, signal: AbortSignal): Promise<Endpoint> {
  const [, host = '', digits = ''] = /^\w+:\/\/(\[[\da-f:.]+\]|[\w.-]+):(\d+)\/?$/i.exec(name) ?? [];
  const port = Number(digits);
  if (port < 1 || port > 65_535) {
    throw new PalmError(
      'usage',
      `"${name}" needs a host and a port, as in ${name.split(':')[0]}://modem:2000`,
    );
  }
  const found = await reach(name, lookup(host.replace(/[[\]]/g, ''), { all: true }), signal);
  const addresses = found.map(({ address }) => address).sort();
  const isLoopback = addresses.some((address) => address === '127.0.0.1' || address === '::1');
  return {
    lockKey: `tcp:${isLoopback ? 'loopback' : addresses[0]}:${port}`,
    async open() {
      const socket = net.connect({
        host: host.replace(/[[\]]/g, ''),
        port,
        lookup: (_host, _options, done) => done(null, found),
        autoSelectFamily: true,
        noDelay: true,
        keepAlive: true,
        keepAliveInitialDelay: KEEP_ALIVE,
      });
      const connected = new Promise((resolve, reject) => socket.on('connect', resolve).on('error', reject));
      await reach(name, connected, signal).catch((error: unknown) => {
        socket.destroy();
        throw error;
      });
      return wrap(name, socket);
    },
  };
}

function reason(error: unknown): string {
  return REASONS[systemCode(error) ?? ''] ?? describeSystemError(error);
}

async function reach<T>(name: string, step: Promise<T>, signal: AbortSignal): Promise<T> {
  const finished = new AbortController();
  const tooLate = delay(CONNECT_LIMIT, AbortSignal.any([signal, finished.signal])).then(() => {
    throw new Error('there was no answer');
  });
  try {
    return await Promise.race([step, tooLate]);
  } catch (error) {
    signal.throwIfAborted();
    throw new PalmError('port-not-found', `cannot connect to ${name}: ${reason(error)}`, {
      hint: 'Check the address, and that the server is running.',
    });
  } finally {
    finished.abort();
  }
}

function wrap(name: string, socket: net.Socket): Port {
  const inflow = new Inflow(name);
  let greeting = '';
  const lose = (cause?: string): void => {
    const isTaken = socket.bytesRead === greeting.length && IN_USE.test(greeting);
    inflow.lose(isTaken ? new PortBusy(name, OTHER_CLIENT) : linkLost(name, cause));
  };
  socket.on('data', (chunk) => {
    if (socket.bytesRead < 100) greeting += chunk.toString('latin1');
    inflow.push(chunk);
  });
  socket.on('error', (error) => lose(reason(error))).on('end', () => lose());
  const end = async (limit: number): Promise<void> => {
    inflow.close();
    if (socket.destroyed) return;
    const timer = setTimeout(() => socket.destroy(), limit);
    await new Promise((resolve) => socket.end().once('close', resolve));
    clearTimeout(timer);
  };
  return {
    name,
    listen: (listener) => inflow.listen(listener),
    async write(bytes) {
      inflow.throwIfEnded();
      const error = await new Promise((resolve) => socket.write(bytes, resolve));
      if (error) throw inflow.ended ?? linkLost(name, reason(error));
    },
    async finish(limit) {
      inflow.throwIfEnded();
      await end(limit + CLOSE_LIMIT);
      if (socket.errored) throw linkLost(name, reason(socket.errored));
    },
    close: () => end(CLOSE_LIMIT),
  };
}
