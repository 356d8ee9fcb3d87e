import { defineBody } from '../../cli/command.ts';
import { QUIRK_HELP } from '../../core/virtual/quirks.ts';

export default defineBody({
  description:
    'Give them to `palm virtual serve` or `palm virtual reset` as --quirk NAME[=VALUE].\n' +
    'CMD is the start of a command without AT and +, such as CPBR=1; join several with /.',
  examples: [{ about: 'List them', command: 'palm virtual quirks' }],
  run: ({ out }) =>
    out.list(
      [...QUIRK_HELP].map(([name, description]) => ({ name, description })),
      [
        { title: 'Quirk', value: ({ name }) => name },
        { title: 'The phone', value: ({ description }) => description },
      ],
    ),
});
