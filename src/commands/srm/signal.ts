import { defineBody, option } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import { onOff, timeLimit } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { attend, needControl } from '../../core/serial/controls.ts';
import { formatDuration } from '../../core/text/duration.ts';
import { delay } from '../../core/timing.ts';

const STATE = { parse: onOff, choices: ['on', 'off'] };

export default defineBody({
  description:
    'Opening a port raises both lines, so one that is not named is on. On a device\n' +
    'they stay as set until it is next opened; a server resets them when palm ends.',
  options: {
    dtr: option('--dtr <state>', 'Data Terminal Ready', STATE),
    rts: option('--rts <state>', 'Request To Send', STATE),
    hold: option('--hold <duration>', 'keep them so for this long, then raise both', { parse: timeLimit }),
  },
  examples: [
    { about: 'Hang a modem up', command: 'palm srm signal --dtr off --hold 1s', untested: 'needs a device' },
  ],
  async run(context, { dtr, rts, hold }) {
    if (dtr === undefined && rts === undefined) {
      throw new PalmError('usage', 'name a line to set, as in --dtr off or --rts on');
    }
    const name = await withPort(context, 'Setting the lines', async (port) => {
      const setSignals = needControl(port, 'setSignals', 'has no control lines');
      const ended = attend(port, context.signal);
      await setSignals({ dtr, rts });
      if (hold !== undefined) await delay(hold, ended).finally(() => setSignals({ dtr: true, rts: true }));
      else if (port.keepSignals) await port.keepSignals();
      else context.out.note('The server may reset the lines now; --hold keeps them for a time.');
      return port.name;
    });
    const told = Object.entries({ DTR: dtr, RTS: rts }).flatMap(([line, on]) =>
      on === undefined ? [] : `${line} ${on ? 'on' : 'off'}`,
    );
    context.out.done(
      { port: name, dtr: dtr ?? null, rts: rts ?? null, milliseconds: hold ?? null },
      `Turned ${told.join(' and ')}${hold === undefined ? '' : ` for ${formatDuration(hold)}`}`,
    );
  },
});
