// A message's content: a text, stdin, hex data or an attachment.
import type { Context } from '../../cli/context.ts';
import { inputName, readInput } from '../../cli/files.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { portFor } from '../../core/sms/attachment.ts';
import type { Ports } from '../../core/sms/header.ts';
import type { Content } from '../../core/sms/split.ts';
import { decodeText, markedEncoding } from '../../core/text/decode.ts';
import type { ContentInput } from './compose-options.ts';

/** More than 255 parts can hold, in any encoding of the file. */
const CONTENT_LIMIT = 200_000;

/** A content, with the ports that its kind calls for. */
export type Body = Pick<Content, 'content' | 'ports'>;

export function choosePorts({ destPort, sourcePort }: ContentInput, usual?: number): Ports | undefined {
  const destination = destPort ?? usual;
  return destination === undefined ? undefined : { destination, source: sourcePort ?? destination };
}

/** A text file or stdin. */
export async function readTextFile(
  context: Context,
  file: string,
  encoding?: string,
  limit?: number,
  decode = decodeText,
): Promise<string> {
  const bytes = await readInput(context, file, limit);
  try {
    return await decode(bytes, encoding);
  } catch (error) {
    throw error instanceof PalmError ? error.within(inputName(file)) : error;
  }
}

async function readAttachment(context: Context, file: string, input: ContentInput): Promise<Body> {
  const bytes = await readInput(context, file, CONTENT_LIMIT);
  if (bytes.length === 0) throw new PalmError('bad-file', `${inputName(file)} is empty`);
  // Phones know a card by its first bytes, so a byte-order mark or UTF-16 would hide it.
  const isMarkedText = input.destPort === undefined && markedEncoding(bytes) !== null;
  const content = isMarkedText ? Buffer.from(await decodeText(bytes).catch(() => '')) : bytes;
  const ports = choosePorts(input, portFor(content) ?? undefined);
  if (ports) return { content, ports };
  throw new PalmError('bad-file', `${inputName(file)} is neither a vCard nor a vCalendar`, {
    hint: 'To send it as 8-bit data, name a port with --dest-port.',
  });
}

export async function readBody(
  context: Context,
  text: string | undefined,
  input: ContentInput,
): Promise<Body> {
  refuseTogether({ 'a text': text, '--data': input.data, '--attach': input.attach });
  if (input.data) return { content: input.data };
  if (input.attach !== undefined) return readAttachment(context, input.attach, input);
  let content = text;
  if (content === undefined || content === '-') {
    if (context.interactive) context.out.note('Type the message, then Ctrl-D on a line of its own.');
    const read = await readTextFile(context, '-', input.fileEncoding, CONTENT_LIMIT);
    content = read.replace(/\r?\n$/, '');
  }
  if (content === '') throw new PalmError('bad-input', 'the text is empty');
  return { content };
}
