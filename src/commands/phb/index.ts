import { defineBody } from '../../cli/command.ts';

export default defineBody({
  description:
    "SM is the SIM's book and ME the phone's. Others hold own (ON), fixed (FD) and emergency (EN) numbers, and dialled (DC, LD), received (RC) and missed (MC) calls.",
  examples: [
    { about: 'Back up the SIM', command: 'palm phb export -o sim.json' },
    { about: 'Restore it', command: 'palm phb import sim.json --replace --yes' },
    { about: 'Look someone up', command: 'palm phb find moss' },
  ],
  commands: [
    {
      name: 'books',
      summary: "List the phone's books, their sizes and limits",
      load: () => import('./books.ts'),
    },
    { name: 'list', summary: 'List the entries of a book', load: () => import('./list.ts') },
    { name: 'get', alias: 'show', summary: 'Show one entry', load: () => import('./get.ts') },
    { name: 'find', summary: 'Find entries by name or number', load: () => import('./find.ts') },
    { name: 'add', summary: 'Add an entry', load: () => import('./add.ts') },
    { name: 'edit', summary: 'Change an entry', load: () => import('./edit.ts') },
    { name: 'delete', summary: 'Delete entries', load: () => import('./delete.ts') },
    { name: 'copy', summary: 'Copy one book into another', load: () => import('./copy.ts') },
    { name: 'export', summary: 'Back up books to a file', load: () => import('./export.ts') },
    { name: 'import', summary: 'Merge or restore a file into the phone', load: () => import('./import.ts') },
    {
      name: 'diff',
      summary: 'Compare a file with the phone or another file',
      load: () => import('./diff.ts'),
    },
    {
      name: 'convert',
      summary: 'Convert a contacts file to another format',
      load: () => import('./convert.ts'),
    },
  ],
});
