// The network's side: the SMS centre, what it was sent, and what it still has to deliver.
import { defineSection, syntaxError, type Modem, type Service } from '../../service.ts';
import { wordIn, wordOut } from '../charset.ts';
import { STARTING_CENTRE } from './starting-messages.ts';

export interface SentPart {
  readonly time: string;
  readonly reference: number;
  readonly pdu: string;
}

export const CENTRE = defineSection('sms-centre', () => ({
  /** The phone's setting; empty when it has none. */
  address: STARTING_CENTRE,
  lastReference: 0,
  /** How many parts the phone has tried to send, refused ones included. */
  attempts: 0,
  /** Counts the injected messages, whose parts it ties together. */
  injected: 0,
}));

export const SENT = defineSection('sms-sent', () => ({ parts: [] as SentPart[] }));

/** The PDUs that wait for room in the phone, or for coverage. */
export const UNDELIVERED = defineSection('sms-undelivered', () => ({ pdus: [] as string[] }));

export function centreAddress(modem: Modem): string {
  const { address } = modem.state(CENTRE);
  return modem.quirk('no-smsc') !== null && address === STARTING_CENTRE ? '' : address;
}

export const CENTRE_SERVICE: Service = {
  commands: {
    '+CSCA': {
      needsSim: 'CMS',
      set(modem, args) {
        const number = wordIn(modem, args.string(0));
        if (!/^(\+?\d{1,20})?$/.test(number)) throw syntaxError();
        modem.state(CENTRE).address =
          args.int(1, 128, 255, 129) === 145 ? number.replace(/^(?=\d)/, '+') : number;
      },
      read(modem) {
        const address = centreAddress(modem);
        return `+CSCA: ${wordOut(modem, address)},${address.startsWith('+') ? 145 : 129}`;
      },
    },
  },
  quirks: { 'no-smsc': 'has no SMS centre until one is set' },
};
