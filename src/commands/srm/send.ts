import fs from 'node:fs';
import { argument, defineBody, option } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { readChunks, readInput } from '../../cli/files.ts';
import { isTerminal, STDIN } from '../../cli/stdio.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { Receiver } from '../../core/serial/receive.ts';
import { Sender } from '../../core/serial/send.ts';
import { parseEscapes, parseHexBytes } from '../../core/text/bytes.ts';
import { count } from '../../core/text/words.ts';
import { ENDING_OPTIONS, endingOf, sinkOf } from './reception.ts';
import { CTS_TIMEOUT, LINE_ENDS, sendOptionsOf } from './sending.ts';

interface Source {
  readonly chunks: AsyncIterable<Buffer> | Iterable<Buffer>;
  readonly size?: number;
}

export default defineBody({
  description:
    'Sends exactly these bytes, and returns once they have left. Text may hold\n' +
    '\\r, \\n, \\t, \\e, \\0, \\xHH and \\\\. With no text and no file, stdin is sent.\n' +
    'With --until, --match, --count, --for or --idle, it prints the reply.',
  arguments: { text: argument('[text]', 'what to send') },
  options: {
    file: option('-f, --file <file>', 'send this file, or stdin with -', { complete: 'file' }),
    hex: option('-x, --hex', 'the text or the file is hex digits'),
    literal: option('--literal', 'a backslash in the text is a backslash'),
    eol: option('--eol <end>', 'add this line end', { choices: ['cr', 'lf', 'crlf'] }),
    ctsTimeout: CTS_TIMEOUT,
    ...ENDING_OPTIONS,
    dump: option('--dump', 'print the reply as a hex dump'),
  },
  examples: [
    { about: 'Send a command and print its reply', command: "palm srm send 'ATI\\r' --until 'OK\\r\\n'" },
    { about: 'Send bytes', command: "palm srm send --hex '41 54 0D'" },
    {
      about: 'Send a file',
      command: 'palm srm send -f image.bin --baud 921600 --flow on',
      untested: 'needs a file',
    },
  ],
  async run(context, { text, file, hex, literal, eol, ctsTimeout, dump, ...values }) {
    const ending = endingOf(context, values);
    const { chunks, size } = await sourceOf(context, { text, file, hex, literal });
    const summary = { port: '', sent: 0 };
    const sink = ending && sinkOf(context, { dump, extra: () => summary });
    const receiver = new Receiver(ending ?? {}, sink?.write ?? (() => undefined));
    await withPort(context, 'Sending', async (port, progress) => {
      const loss = new AbortController();
      receiver.listenTo(port, (error) => loss.abort(error));
      const sender = new Sender(port, {
        ...sendOptionsOf(context, ctsTimeout),
        signal: AbortSignal.any([context.signal, loss.signal]),
        onSent: (done) =>
          progress({ stage: 'Sent', done: (summary.sent = done), total: size, message: 'bytes' }),
      });
      summary.port = port.name;
      try {
        for await (const chunk of chunks) await sender.write(chunk);
        if (eol) await sender.write(Buffer.from(LINE_ENDS[eol]));
        if (!sink) await sender.finish();
        else if (!receiver.over.aborted || !loss.signal.aborted) await sender.drain();
      } catch (error) {
        throw toPalmError(error).within(`after at most ${count(sender.sent, 'byte')}`);
      }
      if (sink) await receiver.run(context.signal).finally(() => sink.end());
    });
    if (!sink) context.out.done(summary, `Sent ${count(summary.sent, 'byte')}`);
  },
});

async function sourceOf(
  context: Context,
  { text, file, hex, literal }: { text?: string; file?: string; hex: boolean; literal: boolean },
): Promise<Source> {
  const whole = (bytes: Buffer): Source => ({ chunks: [bytes], size: bytes.length });
  if (text !== undefined && file !== undefined)
    throw new PalmError('usage', 'give a text or --file, not both');
  if (text !== undefined && text !== '-') {
    return whole(hex ? parseHexBytes(text) : literal ? Buffer.from(text) : parseEscapes(text));
  }
  if ((text ?? file) === undefined && isTerminal(STDIN)) {
    throw new PalmError('usage', 'nothing to send', {
      hint: 'Give a text or --file, or type in `palm srm term`.',
    });
  }
  const input = file ?? '-';
  if (hex) {
    const { decodeText } = await import('../../core/text/decode.ts');
    return whole(parseHexBytes(await decodeText(await readInput(context, input))));
  }
  // A file that cannot be read is found out before the port is opened.
  const rest = readChunks(context, input);
  const first = await rest.next();
  async function* chunks(): AsyncGenerator<Buffer> {
    if (!first.done) yield first.value;
    yield* rest;
  }
  return { chunks: chunks(), size: (input !== '-' && fs.statSync(input).size) || undefined };
}
