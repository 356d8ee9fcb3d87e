import { defineBody } from '../../cli/command.ts';
import { lineOf, withPort } from '../../cli/connection.ts';
import { connectionOf } from '../../cli/profile.ts';
import { needControl } from '../../core/serial/controls.ts';
import { describeLine } from '../../core/serial/port.ts';

export default defineBody({
  description: 'Line errors are shown where the system counts them: for a UART, to root.',
  examples: [
    {
      about: 'See whether a modem is there',
      command: 'palm srm status -p /dev/ttyUSB0',
      untested: 'needs a device',
    },
  ],
  async run(context) {
    const line = lineOf(connectionOf(context));
    const status = await withPort(context, 'Reading the lines', async (port) => {
      const signals = await needControl(port, 'readSignals', 'has no control lines')();
      return { port: port.name, ...line, ...signals, lineErrors: port.lineErrors?.() ?? null };
    });
    const state = (on: boolean | null): string | null => (on === null ? null : on ? 'on' : 'off');
    const counts = Object.entries(status.lineErrors ?? {}).map(([kind, amount]) => `${kind} ${amount}`);
    context.out.record(status, [
      ['Port', status.port],
      ['Line', describeLine(line)],
      ['Flow control', line.flow],
      ['CTS', state(status.cts)],
      ['DSR', state(status.dsr)],
      ['DCD', state(status.dcd)],
      ['RI', state(status.ri)],
      ['Line errors', counts.join(', ') || null],
    ]);
  },
});
