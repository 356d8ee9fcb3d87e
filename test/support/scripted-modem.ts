import { runSession } from '../../src/core/phone/session.ts';
import { Inflow, linkLost } from '../../src/core/serial/port.ts';

const READY = { 'AT+CMEE?': '+CMEE: 1\nOK', 'AT+CPIN?': '+CPIN: READY\nOK', 'AT+CFUN?': '+CFUN: 1\nOK' };

/**
 * A modem that answers with bytes written down from a standard or a manual, not by the virtual phone.
 * `script` maps a command or a body to its reply: text with \n for line ends ("> " is the prompt), a list
 * of replies to give in turn, a function of the modem, or null for silence. Anything else gets `otherwise`.
 */
export function scriptedModem(script = {}, otherwise = 'ERROR') {
  const inflow = new Inflow('modem');
  const replies = { ...READY, ...script };
  let input = '';
  const modem = {
    commands: [],
    wire: '',
    raw: (text) => setImmediate(() => inflow.push(Buffer.from(text, 'latin1'))),
    say: (text) => modem.raw(text === '> ' ? '\r\n> ' : `\r\n${text.replaceAll('\n', '\r\n')}\r\n`),
    unplug: () => setImmediate(() => inflow.lose(linkLost('modem'))),
    port: {
      name: 'modem',
      listen: (listener) => inflow.listen(listener),
      close: async () => inflow.close(),
      async write(bytes) {
        inflow.throwIfEnded();
        modem.wire += Buffer.from(bytes).toString('latin1');
        const pieces = (input + Buffer.from(bytes).toString('latin1')).split(/[\r\x1a\x1b]/);
        input = pieces.pop();
        pieces.filter(Boolean).forEach(answer);
      },
    },
    session: (work, options = {}) =>
      runSession(modem.port, { signal: new AbortController().signal, ...options }, work),
  };
  function answer(command) {
    if (command !== 'AT+CMEE?') modem.commands.push(command);
    let reply = command in replies ? replies[command] : otherwise;
    if (Array.isArray(reply)) reply = reply.length > 1 ? reply.shift() : reply[0];
    if (typeof reply === 'function') reply = reply(modem);
    if (typeof reply === 'string') modem.say(reply);
  }
  return modem;
}
