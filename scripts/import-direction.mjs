// The ESLint rule that keeps imports running one way, dynamic ones included.
import path from 'node:path';

const SOURCE = path.resolve(import.meta.dirname, '../src');

/** Rooms without I/O. Anything may import them, and they import only each other. */
const PURE = ['base', 'text', 'date', 'sms', 'contacts', 'toolkit', 'mux'];

/** The other rooms, each with those that it may import. */
const MAY_IMPORT = {
  system: [],
  store: ['system'],
  expansion: ['system'],
  virtual: ['store', 'system'],
  serial: ['virtual', 'expansion', 'store', 'system'],
  at: ['serial', 'system'],
  phone: ['at', 'serial', 'store', 'system'],
  mail: ['phone', 'at', 'store', 'system'],
  events: ['mail', 'phone', 'at', 'serial', 'expansion', 'store', 'system'],
};
const CORE = Object.keys(MAY_IMPORT);
const ALLOWED = { ...MAY_IMPORT, cli: CORE, commands: ['cli', ...CORE], main: ['commands', 'cli'] };

const TERMINAL_PACKAGES = /^(commander|chalk|ora|node:readline)/;
const IO_PACKAGES = /^(serialport|node:(fs|net|os|tty|dns|child_process))/;

function roomOf(file) {
  const [top, second, third] = path.relative(SOURCE, file).split(path.sep);
  if (top === 'core') return third === undefined ? 'base' : second;
  return path.parse(top).name;
}

function objection(file, specifier) {
  const from = roomOf(file);
  const pure = PURE.includes(from);
  if (!pure && !(from in ALLOWED)) return `Add the room "${from}" to scripts/import-direction.mjs.`;
  if (!specifier.startsWith('.')) {
    if ((pure || CORE.includes(from)) && TERMINAL_PACKAGES.test(specifier)) {
      return `The core may not import ${specifier}.`;
    }
    return pure && IO_PACKAGES.test(specifier) ? `"${from}" does no I/O.` : null;
  }
  const to = roomOf(path.resolve(path.dirname(file), specifier));
  const allowed = to === from || to === '..' || PURE.includes(to) || ALLOWED[from]?.includes(to);
  return allowed ? null : `"${from}" may not import "${to}".`;
}

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && objection(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
