import { defineBody, option } from '../../cli/command.ts';
import { isStdout, writeOutput } from '../../cli/files.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { isUnused } from '../../core/phone/card/fields.ts';
import { readBytes, readRecords, type OpenFile } from '../../core/phone/card/read.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { toHex } from '../../core/text/ucs2.ts';
import { count } from '../../core/text/words.ts';
import { FILE, fileJson, withFile } from './shared.ts';

interface Part {
  readonly record?: number;
  readonly offset?: number;
  readonly length?: number;
}

async function readPart(phone: Phone, open: OpenFile, part: Part): Promise<Buffer | Map<number, Buffer>> {
  if (open.structure === 'directory') throw new PalmError('bad-input', 'it is a directory');
  if (open.structure === 'other') throw new PalmError('unsupported', 'it has neither bytes nor records');
  if (open.structure === 'transparent') {
    if (part.record !== undefined)
      throw new PalmError('usage', 'it has no records', { hint: 'Use --offset and --length.' });
    return readBytes(phone, open, part.offset, part.length);
  }
  if ((part.offset ?? part.length) !== undefined)
    throw new PalmError('usage', 'it is made of records', { hint: 'Use --record.' });
  return readRecords(phone, open, part.record);
}

export default defineBody({
  description:
    'Prints the content in hex, with its meaning where palm knows the file. Records\n' +
    'come one a line; unused ones are left out, except from --json and --output.',
  arguments: { file: FILE },
  options: {
    record: option('-r, --record <n>', 'only this record, from 1', { parse: integer(1, 254) }),
    offset: option('--offset <bytes>', 'begin this far into the file', { parse: integer(0, 32_767) }),
    length: option('--length <bytes>', 'read this much', { parse: integer(1, 32_768) }),
    output: option('-o, --output <file>', 'write the bytes as they are; - is stdout', { complete: 'file' }),
  },
  examples: [
    { about: 'The provider name', command: 'palm card read SPN' },
    { about: 'One record, by path', command: 'palm card read 3F00/7F10/6F3A --record 1' },
    { about: 'Keep a copy', command: 'palm card read ICCID -o iccid.bin' },
  ],
  async run(context, { file, output, ...part }) {
    const { out } = context;
    const [open, content] = await withFile(
      context,
      file,
      async (phone, found) => [found, await readPart(phone, found, part)] as const,
    );
    const meaning = (bytes: Buffer): string | null =>
      isUnused(bytes) ? null : (file.reader?.(bytes) ?? null);
    const isBody = Buffer.isBuffer(content);
    const bytes = isBody ? content : Buffer.concat([...content.values()]);
    const records = isBody
      ? null
      : [...content].map(([record, data]) => ({ record, data: toHex(data), text: meaning(data) }));
    const text = isBody && bytes.length === open.size ? meaning(bytes) : null;
    const json = { ...fileJson(file, open), data: toHex(bytes), text, records };
    if (output !== undefined) {
      writeOutput(context, output, bytes);
      if (!isStdout(output)) out.done(json, `Wrote ${count(bytes.length, 'byte')} to ${output}`);
    } else if (out.json || !records) {
      out.record(json, [['Data', json.data], ...(text === null ? [] : [['Text', text] as const])]);
    } else {
      const shown = records.filter(({ data }) => part.record !== undefined || /[^F]/.test(data));
      const columns = [
        { title: 'Record', value: ({ record }: (typeof shown)[number]) => record },
        { title: 'Text', value: (row: (typeof shown)[number]) => row.text },
        { title: 'Data', value: ({ data }: (typeof shown)[number]) => data },
      ];
      await out.list(shown, columns, 'Every record is unused.');
    }
  },
});
