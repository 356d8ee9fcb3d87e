import { argument } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { parseCardFile, type CardFile } from '../../core/phone/card/catalogue.ts';
import type { FileHeader } from '../../core/phone/card/header.ts';
import { labelOf, openFile, type OpenFile } from '../../core/phone/card/read.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { needSim } from '../../core/phone/sim.ts';

export const FILE = argument('<file>', 'a name (SPN), an id (6F46) or a path (3F00/7F20/6F46)', {
  parse: parseCardFile,
});

export interface FileJson extends FileHeader {
  readonly name: string | null;
  readonly id: string;
  readonly path: string | null;
}

export function fileJson({ name, id }: CardFile, open: OpenFile): FileJson {
  const { path, structure, size, recordSize, recordCount } = open;
  return { name, id, path, structure, size, recordSize, recordCount };
}

export function withFile<T>(
  context: Context,
  file: CardFile,
  work: (phone: Phone, open: OpenFile) => Promise<T>,
): Promise<T> {
  const label = labelOf(file);
  return withPhone(context, `SIM file ${label}`, async (phone) => {
    // The files of the master file can be read before the PIN is in.
    if (file.folders[0] !== '') await needSim(phone);
    try {
      return await work(phone, await openFile(phone, file));
    } catch (error) {
      if (!(error instanceof PalmError) || context.signal.aborted) throw error;
      throw error.within(`cannot read ${label}`);
    }
  });
}
