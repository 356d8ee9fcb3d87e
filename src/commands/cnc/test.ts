import { defineBody } from '../../cli/command.ts';
import { lineOf, portOf, withPhone, withPort } from '../../cli/connection.ts';
import { useProfile } from '../../cli/profile.ts';
import { readIdentity } from '../../core/phone/identity.ts';
import { unlockIfAsked } from '../../core/phone/raw.ts';
import { needSim, readSimState } from '../../core/phone/sim.ts';
import { describeLine } from '../../core/serial/port.ts';
import { chosenProfile, readBook } from './book.ts';
import { PROFILE_OR_CURRENT } from './names.ts';

const NO_PHONE = { manufacturer: null, model: null, revision: null, imei: null, sim: null };

export default defineBody({
  description:
    'Connects as any command would: it opens the port, sends the reset and init\n' +
    'strings, and enters the PIN if the SIM asks. Variables do not override the\n' +
    'profile here. A profile of the kind "serial" is only opened.',
  arguments: { name: PROFILE_OR_CURRENT },
  examples: [
    { about: 'Try a profile', command: 'palm cnc add lab port=virtual reset=ATZ && palm cnc test lab' },
  ],
  async run(context, { name }) {
    const connection = useProfile(context, chosenProfile(context, readBook(), name));
    const { profile, kind } = connection;
    const port = portOf(context);
    const title = `Testing "${profile}"`;
    const found =
      kind === 'serial'
        ? await withPort(context, title, () => Promise.resolve(NO_PHONE))
        : await withPhone(context, title, async (phone) => {
            const identity = await readIdentity(phone);
            // A modem may be one for a land line, which has no SIM.
            await (kind === 'modem' ? unlockIfAsked(phone) : needSim(phone));
            return { ...identity, sim: await readSimState(phone) };
          });
    const line = lineOf(connection);
    context.out.record({ profile, port, ok: true, ...line, ...found }, [
      ['Profile', `${profile} works`],
      ['Port', port],
      ['Line', describeLine(line)],
      ['Modem', [found.manufacturer, found.model].filter(Boolean).join(' ') || null],
      ['SIM', found.sim],
    ]);
  },
});
