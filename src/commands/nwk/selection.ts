// What `select` and `mode` share.
import type { Context } from '../../cli/context.ts';
import { explainLack } from '../../core/phone/choice.ts';
import {
  readOperator,
  selectOperator,
  type Selection,
  type SelectionRequest,
} from '../../core/phone/network/operators.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { withSim } from './with-sim.ts';

/** Makes the choice if there is one, and gives the selection as it then stands. */
export function reachSelection(context: Context, request: SelectionRequest | null): Promise<Selection> {
  const work = async (phone: Phone): Promise<Selection> =>
    (await (request ? selectOperator(phone, request) : readOperator(phone))) ??
    explainLack(phone, 'AT+COPS?');
  return withSim(context, request ? 'Choosing the network' : 'Reading the operator', work, {
    radio: request !== null,
  });
}
