import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    { about: 'See who the SIM is', command: 'palm card info' },
    { about: 'Read its forbidden networks', command: 'palm card read FPLMN' },
  ],
  commands: [
    { name: 'info', summary: 'Show the ICCID, IMSI and provider', load: () => import('./info.ts') },
    { name: 'read', summary: 'Read a file by its name or path', load: () => import('./read.ts') },
    { name: 'stat', summary: "Show a file's structure and size", load: () => import('./stat.ts') },
    { name: 'files', summary: 'List the files that have names', load: () => import('./files.ts') },
  ],
});
