// The head of dist/start.js. It loads chunks without the look-ups that `require` makes for each file.
import fs from 'node:fs';
import vm from 'node:vm';

/** A chunk's code returns its exports. */
type Chunk = (require: NodeJS.Require, load: Load) => unknown;
type Load = (name: string) => unknown;

/** `packed` holds the chunks that start.js carries itself; the others are files in `folder`. */
export function chunkLoader(
  packed: Readonly<Record<string, Chunk>>,
  folder: string,
  nodeRequire: NodeJS.Require,
): Load {
  const loaded = new Map<string, unknown>();
  const compile = (filename: string): Chunk =>
    vm.compileFunction(fs.readFileSync(filename, 'utf8'), ['require', '$load'], { filename }) as Chunk;
  const load: Load = (name) => {
    if (!loaded.has(name))
      loaded.set(name, (packed[name] ?? compile(`${folder}/${name}`))(nodeRequire, load));
    return loaded.get(name);
  };
  return load;
}
