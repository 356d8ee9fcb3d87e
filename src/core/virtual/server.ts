// Puts the virtual phone on a pseudo-terminal or on loopback, for other programs.
import net from 'node:net';
import path from 'node:path';
import { describeSystemError, PalmError, toPalmError } from '../error.ts';
import { linkDevice, openPseudoTerminal } from '../system/pty.ts';
import type { Cable, VirtualPhone } from './device.ts';

export interface ServeOptions {
  readonly link?: string;
  /** 0 takes any free port. With no `link` beside it, there is no pseudo-terminal. */
  readonly tcp?: number;
  /** Called when the phone itself breaks down. */
  onFailure(error: PalmError): void;
}

export interface Served {
  /** What to give to --port. */
  readonly port: string;
  readonly device: string | null;
  readonly link: string | null;
  readonly tcp: string | null;
  readonly close: () => void;
}

interface Outlet {
  readonly address: string;
  close(): void;
}

export async function servePhone(phone: VirtualPhone, options: ServeOptions): Promise<Served> {
  const link = options.link === undefined ? null : path.resolve(options.link);
  const exchange = new Switchboard(phone, options);
  const tcp = options.tcp === undefined ? null : await listen(exchange, options.tcp);
  try {
    const terminal = tcp && !link ? null : await plugIn(exchange, link);
    return {
      port: link ?? terminal?.address ?? tcp?.address ?? '',
      device: terminal?.address ?? null,
      link,
      tcp: tcp?.address ?? null,
      close: () => [tcp, terminal].forEach((outlet) => outlet?.close()),
    };
  } catch (error) {
    tcp?.close();
    throw error;
  }
}

/** The phone has one line, which goes to whoever spoke last. */
class Switchboard {
  private current: Cable | null = null;

  constructor(
    private readonly phone: VirtualPhone,
    readonly options: ServeOptions,
  ) {}

  cable(send: (bytes: Buffer) => void, drop: () => void): Cable {
    const cable: Cable = {
      send,
      hangUp: (failure) => {
        this.current = null;
        if (failure) this.options.onFailure(failure);
        else drop();
      },
    };
    this.select(cable);
    return cable;
  }

  receive(cable: Cable, bytes: Buffer): void {
    this.select(cable);
    this.phone.receive(bytes);
  }

  private select(cable: Cable): void {
    if (this.current !== cable) this.phone.connect((this.current = cable));
  }
}

/** After a hang-up a new pseudo-terminal takes the link's name, as a USB modem comes back under its id. */
async function plugIn(exchange: Switchboard, link: string | null): Promise<Outlet> {
  let unplug = (): void => undefined;
  let closed = false;
  const plug = async (): Promise<string> => {
    const terminal = await openPseudoTerminal();
    let unlink = (): void => undefined;
    unplug = () => (unlink(), terminal.close());
    try {
      if (link && !closed) unlink = linkDevice(terminal.path, link);
    } finally {
      if (closed) unplug();
    }
    const replug = (): void => {
      unplug();
      plug().catch((error: unknown) => exchange.options.onFailure(toPalmError(error)));
    };
    const cable = exchange.cable((bytes) => terminal.write(bytes), replug);
    terminal.onData((bytes) => exchange.receive(cable, bytes));
    return terminal.path;
  };
  const close = (): void => {
    closed = true;
    unplug();
  };
  return { address: await plug(), close };
}

async function listen(exchange: Switchboard, port: number): Promise<Outlet> {
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    const cable = exchange.cable(
      (bytes) => socket.writable && socket.write(bytes),
      () => socket.destroy(),
    );
    socket.on('data', (bytes) => exchange.receive(cable, bytes));
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  });
  await new Promise<void>((resolve, reject) =>
    server.on('error', reject).listen(port, '127.0.0.1', resolve),
  ).catch((error: unknown) => {
    throw new PalmError('port-busy', `cannot listen on port ${port}: ${describeSystemError(error)}`, {
      hint: 'Choose another port, or --tcp 0 for any free one.',
    });
  });
  return {
    address: `tcp://127.0.0.1:${(server.address() as net.AddressInfo).port}`,
    close: () => (server.close(), sockets.forEach((socket) => socket.destroy())),
  };
}
