import fs from 'node:fs';
import net from 'node:net';
import { tempFile } from './files.ts';
import { eventually, requirePeer, start } from './run.ts';

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Debian's ser2net on loopback, with a config that names only this pseudo-terminal. Gives the port's name. */
export async function ser2net(context, device, { scheme = 'rfc2217', env = {} } = {}) {
  requirePeer(context, 'ser2net');
  const port = await freePort();
  const config = [
    'connection: &line',
    `  accepter: ${scheme === 'rfc2217' ? 'telnet(rfc2217),' : ''}tcp(nodelay),127.0.0.1,${port}`,
    `  connector: serialdev(nouucplock),${device},115200n81,local`,
    '  options:',
    '    chardelay: false',
  ];
  const server = start('ser2net', ['-d', '-c', tempFile('ser2net.yaml', `${config.join('\n')}\n`)], { env });
  // Connecting to find out would make it open the device.
  const listening = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')} 00000000:0000 0A`;
  await eventually(() => {
    if (server.child.exitCode !== null) throw new Error(`ser2net ended: ${server.stderr()}`);
    return fs.readFileSync('/proc/net/tcp', 'utf8').includes(listening);
  }, 'ser2net to listen');
  return { port: `${scheme}://127.0.0.1:${port}`, number: port, stop: () => server.child.kill('SIGKILL') };
}
