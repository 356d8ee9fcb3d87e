import { argument, defineBody } from '../../cli/command.ts';
import { tpduLength } from '../../core/sms/pdu.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { readBody } from './body.ts';
import { COMPOSE_OPTIONS, TEXT_ARGUMENT } from './compose-options.ts';
import { compose, readSettings } from './compose.ts';

export default defineBody({
  description: 'Prints the PDUs that `palm sms send` would hand to the phone, one a line. Needs no phone.',
  arguments: {
    number: argument('<number>', 'the recipient', { parse: parseDialNumber }),
    text: TEXT_ARGUMENT,
  },
  options: COMPOSE_OPTIONS,
  examples: [
    { about: 'Encode a text', command: 'palm sms encode +447700900123 "Back at six"' },
    {
      about: 'Get the length that AT+CMGS wants too',
      command: 'palm sms encode 5550100 --data C0FFEE --dest-port 16001 --json',
    },
  ],
  async run(context, input) {
    const settings = await readSettings(input, readPrefs());
    const { number, encoding, pdus } = compose(
      input.number,
      await readBody(context, input.text, input),
      settings,
    );
    const parts = pdus.map((pdu) => ({ pdu, length: tpduLength(pdu) }));
    context.out.result({ number, encoding, parts }, pdus.join('\n'));
  },
});
