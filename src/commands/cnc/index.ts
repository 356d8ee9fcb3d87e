import { defineBody } from '../../cli/command.ts';
import { add, copy, remove, rename, set, unset, use } from './edit.ts';
import { keys, list, show } from './view.ts';

export default defineBody({
  description:
    "Palm's Connection Manager. A profile holds a port and all that goes with it.\n" +
    'A flag beats a variable, which beats the profile.',
  examples: [
    { about: 'Make a profile and use it', command: 'palm cnc add lab port=virtual timeout=10s --use' },
    { about: 'Try it', command: 'palm cnc test' },
  ],
  commands: [
    list,
    show,
    add,
    set,
    unset,
    rename,
    copy,
    remove,
    use,
    {
      name: 'test',
      summary: 'Connect with a profile, and say what answers',
      load: () => import('./test.ts'),
    },
    keys,
  ],
});
