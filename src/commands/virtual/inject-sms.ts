import { argument, defineBody, option } from '../../cli/command.ts';
import { integer, listOf, refuseTogether } from '../../cli/values.ts';
import { localIso } from '../../core/date/iso.ts';
import { PalmError } from '../../core/error.ts';
import { encodeDeliver } from '../../core/sms/encode.ts';
import { parseHex } from '../../core/sms/octets.ts';
import { MAX_PARTS } from '../../core/sms/split.ts';
import { CENTRE } from '../../core/virtual/services/sms/centre.ts';
import { STARTING_CENTRE } from '../../core/virtual/services/sms/starting-messages.ts';
import { stripNumberPunctuation } from '../../core/text/dial-number.ts';
import { toHex } from '../../core/text/ucs2.ts';
import { count } from '../../core/text/words.ts';
import { parseUserTime } from '../date/user-time.ts';
import { readBody } from '../sms/body.ts';
import { CONTENT_OPTIONS, TEXT_ARGUMENT } from '../sms/compose-options.ts';
import { readShape } from '../sms/compose.ts';
import { virtualState } from './shared.ts';

function parsePdu(text: string): string {
  const bytes = parseHex(text);
  if (!bytes?.length) throw new PalmError('bad-pdu', 'a PDU is an even number of hex digits');
  return toHex(bytes);
}

function parseSender(typed: string): string {
  const number = stripNumberPunctuation(typed);
  return /^\+?\d+$/.test(number) ? number : typed;
}

function pickParts(pdus: readonly string[], parts: readonly number[] | undefined): readonly string[] {
  const pick = (part: number): string => {
    const pdu = pdus[part - 1];
    if (pdu === undefined)
      throw new PalmError('usage', `--parts: the message has ${count(pdus.length, 'part')}`);
    return pdu;
  };
  return parts?.map(pick) ?? pdus;
}

export default defineBody({
  description: 'While the store for new messages is full, the network holds them back.',
  arguments: {
    sender: argument('[sender]', 'a number, or a name of up to 11 characters', { parse: parseSender }),
    text: TEXT_ARGUMENT,
  },
  options: {
    ...CONTENT_OPTIONS,
    time: option('--time <time>', 'when the centre took it (default: now)', {
      parse: (text: string) => parseUserTime(text, 'past'),
    }),
    parts: option('--parts <list>', 'only these parts arrive, in this order', {
      parse: listOf(integer(1, MAX_PARTS)),
    }),
    pdu: option('--pdu <hex>', 'this PDU arrives, in place of a sender and a text', {
      parse: parsePdu,
      repeat: true,
    }),
  },
  examples: [
    { about: 'Receive a message', command: "palm virtual inject sms +447700900123 'Hello'" },
    {
      about: 'Receive only the second part of a long one',
      command: 'palm virtual inject sms Bank "$(seq 99)" --parts 2',
    },
  ],
  async run(context, input) {
    const { sender: number, pdu } = input;
    refuseTogether({ '--pdu': pdu[0], 'a sender': number });
    if (number === undefined && pdu.length === 0)
      throw new PalmError('usage', 'give a sender and a text, or --pdu');
    const message =
      number === undefined
        ? null
        : { number, ...readShape(input), ...(await readBody(context, input.text, input)) };
    const state = virtualState(context);
    const pdus = await state.transact(() => {
      const partRef = input.partRef ?? state.section(CENTRE).injected++ % 256;
      const envelope = { smsc: STARTING_CENTRE, time: localIso(input.time), partRef };
      const arriving = pickParts(
        message ? encodeDeliver({ ...message, ...envelope }).pdus : pdu,
        input.parts,
      );
      state.schedule('sms', { pdus: arriving });
      return arriving;
    });
    context.out.done(
      { number: number ?? null, pdus },
      `${count(pdus.length, 'part')} on the way to the virtual phone`,
    );
  },
});
