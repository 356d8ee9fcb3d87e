import { defineBody } from '../../cli/command.ts';
import { CATALOGUE, pathOf } from '../../core/phone/card/catalogue.ts';

export default defineBody({
  description: 'Needs no phone. A SIM has only some of these, and others that a path reaches.',
  examples: [{ about: 'See the names', command: 'palm card files' }],
  async run({ out }) {
    const files = CATALOGUE.map(({ name, id, folders, about }) => ({
      name,
      id,
      paths: folders.map((folder) => pathOf(folder, id)),
      description: about,
    }));
    await out.list(files, [
      { title: 'Name', value: ({ name }) => name },
      { title: 'Path', value: ({ paths }) => paths[0] },
      { title: 'Holds', value: ({ description }) => description },
    ]);
  },
});
