import path from 'node:path';

/** What handlers are told of an import or an export. `file` is null for stdin and stdout. */
export function syncParams(
  direction: 'import' | 'export',
  file: string | undefined,
  books: readonly string[] | 'all' | undefined,
): object {
  return {
    kind: 'contacts',
    direction,
    file: file === undefined || file === '-' ? null : path.resolve(file),
    book: typeof books === 'object' ? books.join() : (books ?? null),
  };
}
