import path from 'node:path';

/** What handlers are told of an import or an export. `file` is null for stdin and stdout. */
export function syncParams(direction: 'import' | 'export', file = '-'): object {
  return { kind: 'messages', direction, file: file === '-' ? null : path.resolve(file) };
}
