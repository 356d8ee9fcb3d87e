import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { readCardSummary } from '../../core/phone/card/summary.ts';

export default defineBody({
  examples: [{ about: 'For a script', command: 'palm card info --json' }],
  async run(context) {
    const card = await withPhone(context, 'Reading the SIM', readCardSummary);
    context.out.record(card, [
      ['ICCID', card.iccid],
      ['IMSI', card.imsi],
      ['Provider', card.provider],
      ['MCC', card.mcc],
      ['MNC', card.mnc],
    ]);
  },
});
