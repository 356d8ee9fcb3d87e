// Multiplexer mode: 3GPP TS 27.007, 5.7.
import { cme, type Service } from '../service.ts';
import { Responder } from './multiplexer/responder.ts';

const DEFAULT_FRAME_SIZE = 31;
const LARGEST_FRAME = 1509;
const NOT_ALLOWED = 3;

const MULTIPLEXER: Service = {
  commands: {
    '+CMUX': {
      set(modem, args) {
        args.int(0, 0, 0);
        args.int(1, 0, 0, 0);
        args.int(2, 1, 6, 5);
        const frameSize = args.int(3, 8, LARGEST_FRAME, DEFAULT_FRAME_SIZE);
        if (modem.lines.length > 1) throw cme(NOT_ALLOWED);
        modem.takeOver(new Responder(modem, frameSize).listen());
      },
      read: () => `+CMUX: 0,0,5,${DEFAULT_FRAME_SIZE},10,3,30,10,2`,
      test: `+CMUX: (0),(0),(1-6),(8-${LARGEST_FRAME}),(1-255),(0-100),(2-255),(1-255),(1-7)`,
    },
  },
  quirks: {
    'mux-channels': 'opens no more than =N channels',
    'mux-one-flag': 'closes a frame and opens the next with one flag',
    'mux-poll-bit': 'sets the poll bit in data frames',
    'mux-noise': 'sends a damaged frame before each good one',
    'mux-status': 'is silent on a channel until its status and test are answered',
    'mux-close': 'closes down with no reply, with a =garbled one, or =never',
  },
};

export const MULTIPLEXER_SERVICES: readonly Service[] = [MULTIPLEXER];
