// Turns an ES module, as esbuild prints one, into the body of a function of `require` and `$load`, a name
// that no source uses and so none can shadow.
// esbuild's own CommonJS reaches every import through a getter, which is slow to set up and
// makes a hot loop several times slower. Here imports are plain constants.
import { transform } from 'esbuild';

const IMPORT = /^import (?:([\w$,*{}\s]+) from )?"([^"]+)";$/gm;
const LAZY_IMPORT = /\bimport\("\.\/([^"]+)"\)/g;
const EXPORTS = /^export (?:\{([\w$,\s]*)\}|default (.+));$/m;

function names(list: string): { inner: string; outer: string }[] {
  return [...list.matchAll(/([\w$]+)(?: as ([\w$]+))?/g)].map(([, inner = '', outer = inner]) => ({
    inner,
    outer,
  }));
}

function importStatement(clause: string, from: string): string {
  const source = from.startsWith('./') ? `$load("${from.slice(2)}")` : `require("${from}")`;
  const [, whole, list] = /^(?:\* as )?([\w$]+)?[, ]*(?:\{(.*)\})?$/s.exec(clause) ?? [];
  const members = names(list ?? '').map(({ inner, outer }) => `${inner}: ${outer}`);
  const bindings = [...(whole ? [whole] : []), ...(list ? [`{ ${members.join(', ')} }`] : [])];
  return bindings.map((binding) => `const ${binding} = ${source};`).join('') || `${source};`;
}

export async function chunkFunctionBody(module: string, file: string): Promise<string> {
  const [, list = '', onlyDefault] = EXPORTS.exec(module) ?? [];
  const exported = names(list);
  if (module.includes('__esm('))
    throw new Error(`${file} sets its exports late, since something requires an ES module`);
  const members = onlyDefault
    ? [`default: ${onlyDefault}`]
    : exported.map(({ inner, outer }) => `${outer}: ${inner}`);
  const body = module
    .replace(EXPORTS, '')
    .replace(IMPORT, (_, clause: string | undefined, from: string) => importStatement(clause ?? '', from))
    .replace(LAZY_IMPORT, 'Promise.resolve("$1").then($$load)')
    // An export that changed later would go unseen by its importers; as a constant it fails the build.
    .replace(/^var ([\w$]+)(?= =|;)/gm, (declaration, name: string) =>
      exported.some(({ inner }) => inner === name) ? `const ${name}` : declaration,
    );
  const { code } = await transform(`"use strict";${body}\nreturn { ${members.join(', ')} };`, {
    sourcefile: file,
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    logOverride: { 'assign-to-constant': 'error' },
    minifyWhitespace: true,
    legalComments: 'inline',
    lineLimit: 160,
  });
  return code;
}
