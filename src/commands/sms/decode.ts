import { argument, defineBody, option } from '../../cli/command.ts';
import { hexSources } from '../../cli/hex-input.ts';
import { isTerminal, STDIN } from '../../cli/stdio.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import { decodePdu } from '../../core/sms/decode.ts';
import { joinMessages } from '../../core/sms/message.ts';
import type { Pdu } from '../../core/sms/pdu.ts';
import { describeMessage, describePdu } from './describe.ts';

/** What a modem prints round its PDUs. */
const MODEM_CHATTER = /^(OK$|AT\+|\+C[A-Z]+:)/i;

export default defineBody({
  description:
    'Needs no phone. With -, reads a PDU a line from stdin, and skips the +CMGL and OK lines of a pasted ' +
    'exchange. A bad PDU is reported, the others are still shown, and the exit code is 2.',
  arguments: { pdus: argument('[hex...]', 'PDUs in hex, or - for stdin') },
  options: {
    join: option('--join', 'join the parts, and show whole messages'),
    bare: option('--no-smsc', "the PDUs lack the centre's address in front"),
  },
  examples: [
    {
      about: 'Show one PDU',
      command: 'palm sms decode 0001000C91447700091032000002C834',
    },
    {
      about: 'Turn parts back into a message',
      command: 'palm sms encode 5550100 "$(seq 99)" | palm sms decode --join --json -',
    },
  ],
  async run(context, { pdus, join, bare }) {
    if (pdus.length === 0 && isTerminal(STDIN)) {
      throw new PalmError('usage', 'give PDUs in hex, or - to read them from stdin');
    }
    context.stopWhenOutputCloses();
    let shown = 0;
    const show = (value: unknown, text: () => string): void =>
      context.out.item(value, context.out.json ? '' : (shown++ > 0 ? '\n' : '') + text());
    const parts: Pdu[] = [];
    let exit = 0;
    for await (const { place, hex } of hexSources(context, pdus, 'PDU', MODEM_CHATTER)) {
      try {
        const pdu = decodePdu(bare ? `00${hex}` : hex);
        if (join) parts.push(pdu);
        else show(pdu, () => describePdu(pdu));
      } catch (error) {
        if (!hasCode(error, 'bad-pdu')) throw error;
        context.out.error(error.within(place));
        exit = error.exit;
      }
    }
    for (const message of joinMessages(parts)) show(message, () => describeMessage(message));
    return exit;
  },
});
