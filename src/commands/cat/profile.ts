import { defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { findFamily } from '../../core/phone/toolkit/open.ts';
import { readProfile, writeLanguage, writeProfile } from '../../core/phone/toolkit/profile.ts';
import { FAMILY, hexBytes, languageCode } from './options.ts';

export default defineBody({
  description:
    'The profile tells the SIM what the host can do for it. The modem keeps one that\n' +
    'is set, and gives it to the SIM when it next starts.',
  options: {
    profile: option('--set <hex>', 'set the profile; "host" is what palm can do', {
      parse: (text: string) => (text === 'host' ? text : hexBytes(text)),
    }),
    language: option('--language <code>', 'set the language, such as en', { parse: languageCode }),
    family: FAMILY,
  },
  examples: [
    { about: 'Have the SIM send its menus to palm', command: 'palm cat profile --set host' },
    { about: 'Read it back', command: 'palm cat profile --json' },
  ],
  async run(context, { profile, language, family: name }) {
    const report = await withPhone(context, 'Terminal profile', async (phone) => {
      const family = await findFamily(phone, name);
      if (language !== undefined) await writeLanguage(phone, language);
      if (profile !== undefined) await writeProfile(phone, family, profile);
      return readProfile(phone, family);
    });
    context.out.record(report, [
      ['Family', report.family],
      ['Profile', report.profile || null],
      ['Facilities', report.facilities.join(' ') || null],
      ['Modem profile', report.modemProfile],
      ['Language', report.language],
    ]);
  },
});
