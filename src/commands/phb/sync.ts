import type { Sync } from '../../cli/launch.ts';

/** What handlers are told of an import or an export of these books. */
export function syncParams(
  direction: Sync['direction'],
  file: string | undefined,
  books: readonly string[] | 'all' | undefined,
): Sync {
  return {
    kind: 'contacts',
    direction,
    file,
    book: typeof books === 'object' ? books.join() : (books ?? null),
  };
}
