import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    { about: 'Turn a table into vCards', command: "echo 'Ada,112' | palm phb convert - --format vcf" },
  ],
  commands: [
    {
      name: 'convert',
      summary: 'Convert a contacts file to another format',
      load: () => import('./convert.ts'),
    },
  ],
});
