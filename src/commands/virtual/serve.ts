import { defineBody, option } from '../../cli/command.ts';
import { integer, waitingTime } from '../../cli/values.ts';
import type { PalmError } from '../../core/error.ts';
import { VirtualPhone } from '../../core/virtual/device.ts';
import { parseQuirks } from '../../core/virtual/quirks.ts';
import { servePhone } from '../../core/virtual/server.ts';
import { stateFileOf } from '../../core/virtual/spec.ts';
import { QUIRK } from './shared.ts';

export default defineBody({
  description:
    'Prints where the phone is, one place a line, and runs until it is stopped.\n' +
    'With --baud, bytes leave no faster than on a line of that speed.',
  options: {
    link: option('--link <path>', 'give the pseudo-terminal this name too', { complete: 'file' }),
    tcp: option('--tcp <port>', 'listen on this loopback port; 0 takes a free one', {
      parse: integer(0, 65_535),
    }),
    latency: option('--latency <duration>', 'take this long over each command', {
      // A bare number is milliseconds: there is no other likely unit here.
      parse: (text: string) => waitingTime(/^\d+$/.test(text) ? `${text}ms` : text),
    }),
    quirk: QUIRK,
  },
  examples: [
    {
      about: 'Offer it to gammu',
      command: 'palm virtual serve --link /tmp/phone',
      untested: 'runs until stopped',
    },
    {
      about: 'A slow modem that chatters',
      command: 'palm virtual serve --tcp 2000 --baud 9600 --latency 50ms --quirk chatter',
      untested: 'runs until stopped',
    },
  ],
  async run({ globals, out, signal }, { link, tcp, latency, quirk }) {
    const file = stateFileOf(globals.port);
    const phone = await VirtualPhone.start({ file, baud: globals.baud, latency, quirks: parseQuirks(quirk) });
    const failed = new AbortController();
    const { close, ...places } = await servePhone(phone, {
      link,
      tcp,
      onFailure: (error) => failed.abort(error),
    });
    out.item({ ...places, state: file }, [...new Set([places.port, places.tcp ?? places.port])].join('\n'));
    out.note('The virtual phone is there. Ctrl-C stops it.');
    const ended = AbortSignal.any([signal, failed.signal]);
    if (!ended.aborted) await new Promise((resolve) => ended.addEventListener('abort', resolve));
    close();
    await phone.stop();
    failed.signal.throwIfAborted();
    return (signal.reason as PalmError).exit;
  },
});
