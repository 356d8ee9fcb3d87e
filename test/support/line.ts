// The far ends of lines: a bare pseudo-terminal, a loopback server, and one that speaks RFC 2217.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { openPort } from '../../src/core/serial/open.ts';
import { openPseudoTerminal } from '../../src/core/system/pty.ts';
import { fixture, tempFile } from './files.ts';
import { eventually, requirePeer } from './run.ts';
import { scriptedModem } from './scripted-modem.ts';

export const NEVER = new AbortController().signal;
export const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** A port opened in this process, with what it has heard. */
export async function opened(spec, options = {}) {
  const port = await openPort(spec, { signal: NEVER, wait: 0, ...options });
  onTestFinished(() => port.close());
  const chunks = [];
  const losses = [];
  port.listen({ data: (chunk) => chunks.push(chunk), lost: (error) => losses.push(error) });
  const heard = () => Buffer.concat(chunks);
  const hears = (text) => eventually(() => heard().includes(text, 0, 'latin1'), JSON.stringify(text));
  return { port, losses, heard, hears, say: (text) => port.write(Buffer.from(text, 'latin1')) };
}

/** `answer(bytes, far)` sees what palm sends. */
export async function farEnd(answer?) {
  const pty = await openPseudoTerminal();
  onTestFinished(() => pty.close());
  const chunks = [];
  const far = {
    port: pty.path,
    heard: () => Buffer.concat(chunks),
    say: (bytes) => pty.write(Buffer.from(bytes, 'latin1')),
    unplug: () => pty.close(),
    /** The line's settings, as stty reports them. */
    settings: () => execFileSync('stty', ['-a', '-F', pty.path], { encoding: 'utf8' }),
  };
  pty.onData((bytes) => {
    chunks.push(bytes);
    answer?.(bytes, far);
  });
  return far;
}

/** A `scriptedModem` on a pseudo-terminal. With `baud`, it understands nothing at any other speed. */
export async function modemOnLine(script, { baud = undefined } = {}) {
  const modem = scriptedModem({ AT: 'OK', ...script });
  const far = await farEnd((bytes) => {
    if (!baud || far.settings().includes(`speed ${baud} baud`)) void modem.port.write(bytes);
    else far.say('\xf8\x00\x80');
  });
  modem.port.listen({ data: far.say, lost: far.unplug });
  return { ...far, commands: modem.commands };
}

/** A command's variables that give pseudo-terminals control lines, and the changes made to those. */
export function controlLines(context) {
  requirePeer(context, 'cc');
  const library = path.join(process.env.PALM_TEST_SCRATCH, 'control-lines.so');
  if (!fs.existsSync(library))
    execFileSync('cc', ['-shared', '-fPIC', '-o', library, fixture('ports/control-lines.c'), '-ldl']);
  const log = tempFile('lines.log', '');
  return {
    env: { LD_PRELOAD: library, LINES_LOG: log },
    changes: () => fs.readFileSync(log, 'utf8').split('\n').filter(Boolean),
  };
}

/** Resolves with the port number. */
export async function loopbackServer(onClient) {
  const clients = new Set();
  const server = net.createServer({ noDelay: true }, (socket) => {
    clients.add(socket.on('error', () => undefined));
    onClient(socket);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.close();
    for (const socket of clients) socket.destroy();
  });
  return server.address().port;
}

/**
 * A server written from RFC 2217, in hex. It confirms each request, unless `replies` maps the request
 * (such as "01 0001c200") to another answer or to null. `onData(bytes, send)` gets the unescaped data.
 */
export async function comPortServer({ greeting = 'fffd2c', replies = {}, onData = undefined } = {}) {
  const server = {
    requests: [],
    wire: '',
    socket: null,
    raw: (hex) => server.socket.write(Buffer.from(hex, 'hex')),
  };
  const send = (bytes) =>
    server.raw(bytes.toString('hex').replace(/../g, (byte) => (byte === 'ff' ? 'ffff' : byte)));
  const number = await loopbackServer((socket) => {
    server.socket = socket;
    server.raw(greeting);
    let pending = '';
    socket.on('data', (chunk) => {
      server.wire += chunk.toString('hex');
      pending += chunk.toString('hex');
      const unit = /^(?:fffa2c(..)((?:..)*?)fff0|ff(?:f[b-e])..|((?:ffff|(?!ff)..){1,2000}))/;
      for (let match; (match = unit.exec(pending)); pending = pending.slice(match[0].length)) {
        const [, command, value, data] = match;
        if (data)
          onData?.(
            Buffer.from(
              data.replace(/ffff|../g, (byte) => byte.slice(0, 2)),
              'hex',
            ),
            send,
          );
        if (!command) continue;
        const request = `${command} ${value}`;
        const answer = request in replies ? replies[request] : value;
        server.requests.push(request);
        if (answer !== null) server.raw(`fffa2c${(parseInt(command, 16) + 100).toString(16)}${answer}fff0`);
      }
    });
  });
  return Object.assign(server, { send, port: `rfc2217://127.0.0.1:${number}` });
}
