import { onTestFinished } from 'vitest';
import { runSession } from '../../src/core/phone/session.ts';
import { portTo } from '../../src/core/serial/drivers/virtual.ts';
import { VirtualPhone } from '../../src/core/virtual/device.ts';
import { parseQuirks } from '../../src/core/virtual/quirks.ts';
import { servePhone } from '../../src/core/virtual/server.ts';
import { stateFileOf } from '../../src/core/virtual/spec.ts';
import { tempFile } from './files.ts';
import { palm, startPalm } from './run.ts';

/** Records what the phone is sent. `onReceive(text)` sees each piece first, and drops it by returning false. */
function tap(phone, onReceive?) {
  let wire = '';
  const receive = phone.receive.bind(phone);
  phone.receive = (bytes) => {
    wire += bytes.toString('latin1');
    if (onReceive?.(bytes.toString('latin1')) !== false) receive(bytes);
  };
  return {
    phone,
    wire: () => wire,
    /** The commands and bodies so far, without the handshake and +CMEE. */
    commands: () => wire.split(/[\r\x1a]/).filter((line) => !/^\x1b*(AT\+CMEE(\?|=1))?$/.test(line)),
    clearWire: () => void (wire = ''),
    /** Reads or changes a section of the state. */
    edit: (section, change = (value) => structuredClone(value)) =>
      phone.transact(() => change(phone.state.section(section))),
    schedule: (event, data?, delay?) => phone.transact(() => phone.state.schedule(event, data, delay)),
  };
}

async function startPhone(file, { quirks = [], baud = undefined, latency = undefined }) {
  const phone = await VirtualPhone.start({ file, quirks: parseQuirks(quirks), baud, latency });
  onTestFinished(() => phone.stop());
  return phone;
}

/**
 * The virtual phone on a real pseudo-terminal, or with `tcp: true` on loopback, served from this process.
 * Its state is the default one of the test's PALM_HOME, so `palm virtual sent` and `inject` reach it.
 */
export async function servedPhone({ tcp = false, onReceive = undefined, ...options } = {}) {
  const phone = await startPhone(stateFileOf('virtual'), options);
  const onFailure = (error) => {
    throw error;
  };
  const served = await servePhone(
    phone,
    tcp ? { tcp: 0, onFailure } : { link: tempFile('phone'), onFailure },
  );
  onTestFinished(served.close);
  const withPort = (options) => ({ ...options, env: { PALM_PORT: served.port, ...options?.env } });
  return {
    ...tap(phone, onReceive),
    port: served.port,
    /** The /dev/pts name, which is short enough for gnokii. A hang-up replaces it. */
    device: served.device,
    palm: (args, options?) => palm(args, withPort(options)),
    startPalm: (args, options?) => startPalm(args, withPort(options)),
  };
}

/** The virtual phone in memory, for quick tests of the core. `session(work, options)` is one run of palm. */
export async function memoryPhone({ onReceive = undefined, ...options } = {}) {
  const phone = await startPhone(null, options);
  return {
    ...tap(phone, onReceive),
    session(work, phoneOptions = {}) {
      const port = { ...portTo('virtual', phone), close: async () => phone.connect(null) };
      return runSession(port, { signal: new AbortController().signal, ...phoneOptions }, work);
    },
  };
}
