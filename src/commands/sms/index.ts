import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    { about: 'Encode a message and read it back', command: 'palm sms encode 5550100 Hi | palm sms decode -' },
  ],
  commands: [
    { name: 'decode', summary: 'Show what PDUs hold', load: () => import('./decode.ts') },
    { name: 'encode', summary: 'Turn a message into PDUs', load: () => import('./encode.ts') },
  ],
});
