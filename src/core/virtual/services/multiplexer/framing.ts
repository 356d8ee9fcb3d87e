// The virtual phone's side of basic frames (3GPP TS 27.010, 5.2), read strictly and an octet at a time.

const FLAG = 0xf9;

export interface Received {
  readonly address: number;
  readonly control: number;
  readonly information: readonly number[];
}

const bitsOf = (octet: number): number[] => Array.from({ length: 8 }, (_, bit) => (octet >> bit) & 1);

/** 5.2.1.6 as it is worded: a register preset to ones divides the bits, in the order sent, by x^8+x^2+x+1. */
function remainder(octets: readonly number[]): number {
  return octets
    .flatMap(bitsOf)
    .reduce((register, bit) => ((register << 1) & 0xff) ^ (register >> 7 === bit ? 0 : 0b111), 0xff);
}

/** What the division leaves of a header and its own check sequence. */
const NO_ERROR = 0b1111_0011;

export function buildFrame(address: number, control: number, information: readonly number[] = []): number[] {
  const { length } = information;
  const header = [address, control, ...(length < 128 ? [length * 2 + 1] : [(length % 128) * 2, length >> 7])];
  // The complement goes out with its highest term first.
  const check = bitsOf(~remainder(header)).reduce((octet, bit) => octet * 2 + bit, 0);
  return [FLAG, ...header, ...information, check, FLAG];
}

/** Takes octets through `next`, and hands over each frame that is correct and no larger than `largest`. */
export function* frameReader(
  largest: number,
  onFrame: (frame: Received) => void,
): Generator<void, never, number> {
  for (let octet = yield; ;) {
    while (octet !== FLAG) octet = yield;
    while (octet === FLAG) octet = yield;
    const [address, control, first] = [octet, yield, yield];
    const second = first % 2 === 1 ? [] : [yield];
    const length = Math.floor(first / 2) + (second[0] ?? 0) * 128;
    if (length > largest) continue;
    const information: number[] = [];
    while (information.length < length) information.push(yield);
    const check = yield;
    octet = yield;
    if (octet === FLAG && remainder([address, control, first, ...second, check]) === NO_ERROR)
      onFrame({ address, control, information });
  }
}
