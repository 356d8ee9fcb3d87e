import { defineBody } from '../../cli/command.ts';
import { FILE, fileJson, withFile } from './shared.ts';

export default defineBody({
  arguments: { file: FILE },
  examples: [{ about: 'How many contacts fit', command: 'palm card stat ADN' }],
  async run(context, { file }) {
    const json = await withFile(context, file, (_, open) => Promise.resolve(fileJson(file, open)));
    context.out.record(json, [
      ['Name', json.name],
      ['Id', json.id],
      ['Path', json.path],
      ['Structure', json.structure],
      ['Size', json.size],
      ['Record size', json.recordSize],
      ['Records', json.recordCount],
    ]);
  },
});
