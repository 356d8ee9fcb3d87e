// Data calls, whose far end sends back what it is sent: V.250, 6.3.7, and 3GPP TS 27.007, 6.7.
import { defineSection, Final, syntaxError, type Modem, type Service } from '../../service.ts';
import { frameFinal } from '../../wording.ts';
import { LINE } from '../basic.ts';
import { callsIn, endCall, type VirtualCall } from './table.ts';

const BEARER = defineSection('bearer', () => ({ speed: 0, name: 0, element: 1 }));

/** Bits a second, by the <speed> of +CBST. Left to choose, the phone reports the speed of its serial line. */
const RATES: Readonly<Record<number, number>> = {
  0: 115_200,
  4: 2400,
  6: 4800,
  7: 9600,
  12: 9600,
  14: 14_400,
  68: 2400,
  70: 4800,
  71: 9600,
  75: 14_400,
  116: 64_000,
};

const ESCAPE = '+++';
const DEFAULT_GUARD = 50;

/** By the serial of its call, how to return a line to commands. A line in data mode is not among `modem.lines`. */
const carriers = new Map<number, () => void>();

export function connectResult(modem: Modem): string {
  return `CONNECT ${RATES[modem.session(BEARER).speed]}`;
}

/** Until the escape: three plus signs close together, with the guard time of S12 before and after. */
export function carryData(line: Modem, { serial }: VirtualCall): void {
  const guard = (line.session(LINE).registers.get('S12') ?? DEFAULT_GUARD) * 20;
  let [withheld, lastByte] = ['', -Infinity];
  let timer: NodeJS.Timeout | undefined;
  const echo = (text: string): void => void (text && line.transmit(Buffer.from(text, 'latin1')));
  const leave = (): void => {
    clearTimeout(timer);
    carriers.delete(serial);
    line.release();
  };
  const afterGuard = (): void => {
    if (withheld === ESCAPE) leave();
    echo(withheld === ESCAPE ? frameFinal(line, 'OK') : withheld);
    withheld = '';
  };
  carriers.set(serial, leave);
  line.takeOver((bytes) => {
    const text = withheld + bytes.toString('latin1');
    const mayEscape = (withheld !== '' || performance.now() - lastByte >= guard) && ESCAPE.startsWith(text);
    clearTimeout(timer);
    lastByte = performance.now();
    withheld = mayEscape ? text : '';
    if (mayEscape) timer = setTimeout(afterGuard, guard).unref();
    else echo(text);
  });
}

export function dropCarrier({ serial }: VirtualCall): void {
  carriers.get(serial)?.();
}

function dataCalls(modem: Modem): VirtualCall[] {
  return callsIn(modem, 'active').filter(({ mode }) => mode !== 'voice');
}

export const DATA_CALLS: Service = {
  commands: {
    O: {
      run(modem) {
        const [call] = dataCalls(modem);
        if (call) carryData(modem, call);
        throw new Final(call ? connectResult(modem) : 'NO CARRIER');
      },
    },
    '+CBST': {
      set(modem, args) {
        const bearer = {
          speed: args.int(0, 0, 134, 0),
          name: args.int(1, 0, 1, 0),
          element: args.int(2, 0, 3, 1),
        };
        if (!(bearer.speed in RATES)) throw syntaxError();
        Object.assign(modem.session(BEARER), bearer);
      },
      read: (modem) => `+CBST: ${Object.values(modem.session(BEARER)).join()}`,
      test: `+CBST: (${Object.keys(RATES).join()}),(0,1),(0-3)`,
    },
  },
  // The port was closed since, and a modem drops a data call when DTR falls.
  onPowerOn: (modem) => dataCalls(modem).forEach((call) => endCall(modem, call)),
};
