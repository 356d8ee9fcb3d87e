import fs from 'node:fs';
import path from 'node:path';
import { contentBytes } from '../../sms/attachment.ts';
import { writeFileAtomic } from '../../store/atomic-file.ts';
import { makeFolder } from '../files.ts';
import type { InboxMessage } from './messages.ts';

/**
 * Writes a message's attachment into a folder, and gives the file; null when it has none. The sender has no
 * say in the name, and a file with other content is never replaced.
 */
export function saveAttachment(message: InboxMessage, folder: string): string | null {
  if (!message.attachment) return null;
  const content = contentBytes(message);
  makeFolder(path.resolve(folder));
  for (let copy = 1; ; copy++) {
    const file = path.resolve(
      folder,
      `sms-${message.id}${copy > 1 ? `-${copy}` : ''}.${message.attachment.extension}`,
    );
    const existing = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!existing) writeFileAtomic(file, content);
    else if (!existing.isFile() || existing.size !== content.length || !fs.readFileSync(file).equals(content))
      continue;
    return file;
  }
}
