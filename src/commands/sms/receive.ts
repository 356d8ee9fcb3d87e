import path from 'node:path';
import { defineBody, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { openCourier } from '../../cli/launch.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import type { Courier } from '../../core/events/jobs/courier.ts';
import { catchingDirect } from '../../core/mail/direct.ts';
import { makeFolder, type OnDamage } from '../../core/mail/files.ts';
import { saveAttachment } from '../../core/mail/inbox/attachments.ts';
import { listWaiting } from '../../core/mail/inbox/parts.ts';
import { openReader, PRINTED, type Reader } from '../../core/mail/inbox/reader.ts';
import { isReport } from '../../core/mail/inbox/search.ts';
import { previewWaiting, receiveWaiting, type Received } from '../../core/mail/receive.ts';
import { storeMessages } from '../../core/phone/messages/indications.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { joinMessages, type Message } from '../../core/sms/message.ts';
import { escapeBlock, escapeControls } from '../../core/text/escape.ts';
import { count } from '../../core/text/words.ts';
import { pastDamage } from './damage.ts';
import { listedText, messageColumns } from './describe.ts';
import { KEEP_OPTIONS, keepsMessages } from './keep.ts';

interface Printing {
  readonly reports: boolean;
  readonly attachments: string | undefined;
}

function print({ out }: Context, message: Message & { id: number | null; file: string | null }): void {
  if (out.json) return out.item(message, '');
  const cells = [message.id, ...messageColumns(out).map(({ value }) => value(message))].map((cell) =>
    escapeControls(String(cell ?? '')),
  );
  if (!out.isTerminal) return out.write(`${cells.join('\t')}\n`);
  const body = [
    listedText(message).replaceAll('\r\n', '\n').trimEnd(),
    message.file && `Saved as ${message.file}`,
  ];
  out.write(
    `${out.style.bold(cells.slice(0, -1).filter(Boolean).join('  '))}\n${escapeBlock(body.filter(Boolean).join('\n'))}\n\n`,
  );
}

async function printNew(
  context: Context,
  reader: Reader,
  courier: Courier | null,
  { reports, attachments }: Printing,
): Promise<number> {
  let printed = 0;
  context.stopWhenOutputCloses();
  await reader.takeNew(async (message) => {
    await courier?.accept(message);
    if (isReport(message) && !reports) return;
    print(context, {
      ...message,
      file: attachments === undefined ? null : saveAttachment(message, attachments),
    });
    // What a closed pipe swallowed is left for the next run to print.
    if (context.signal.reason instanceof PalmError && context.signal.reason.code === 'output-closed')
      throw context.signal.reason;
    printed++;
  });
  return printed;
}

function checkCleared(undeleted: readonly PalmError[]): void {
  const [first] = undeleted;
  if (!first) return;
  throw new PalmError(
    'partial',
    `all is in the inbox, but the phone still holds ${count(undeleted.length, 'PDU')}: ${first.message}`,
    {
      device: first.device,
      hint: 'The next run tries again, and receives nothing twice. A phone that fills up gets no new messages.',
    },
  );
}

function fetchAll(phone: Phone, keep: boolean, onDamage: OnDamage): Promise<Received> {
  return catchingDirect(phone, onDamage, async () => {
    if (!(await storeMessages(phone)))
      phone.warn(
        'the phone will not store new messages (+CNMI), so those between runs are lost: use `palm watch`',
      );
    return receiveWaiting(phone, { keep, onDamage });
  });
}

async function receive(
  context: Context,
  keep: boolean,
  printing: Printing,
  onDamage: OnDamage,
): Promise<void> {
  if (printing.attachments !== undefined) makeFolder(path.resolve(printing.attachments));
  const courier = await openCourier(context, onDamage);
  const reader = await openReader(PRINTED, { start: 'oldest', onDamage, signal: context.signal });
  // Printing waits until the port is free, so that whatever reads the pipe can send a reply.
  const outcome = await withPhone(context, 'Receiving messages', (phone) =>
    fetchAll(phone, keep, onDamage),
  ).catch(toPalmError);
  // With a full disk, what is printed could not be marked as printed.
  if (outcome instanceof PalmError && (outcome.code === 'write-failed' || outcome.exit >= 130)) throw outcome;
  const printed = await printNew(context, reader, courier, printing)
    .catch((error: unknown) => {
      throw outcome instanceof PalmError ? outcome : error;
    })
    .finally(() => courier?.deliverAllAndWait());
  context.signal.throwIfAborted();
  if (outcome instanceof PalmError) throw outcome;
  checkCleared(outcome.undeleted);
  if (printed === 0) context.out.note('No new messages.');
  const { length } = context.interactive ? await listWaiting(onDamage) : [];
  if (length > 0)
    context.out.note(`Parts are missing from ${count(length, 'message')}: see \`palm sms parts\`.`);
}

async function preview(context: Context, { reports }: Printing, onDamage: OnDamage): Promise<void> {
  const pdus = await withPhone(context, 'Listing messages', (phone) => previewWaiting(phone, onDamage));
  const unstored = { id: null, received: null, phone: null, outboxId: null, file: null };
  for (const message of joinMessages(pdus))
    if (reports || !isReport(message)) print(context, { ...message, ...unstored });
}

export default defineBody({
  description:
    'A message leaves the phone only once it is on disk, and lands in the inbox exactly once. ' +
    'Delivery reports are moved too; your own drafts and sent messages stay. With --json, a message a line.',
  options: {
    ...KEEP_OPTIONS,
    reports: option('--reports', 'print new delivery reports too'),
    attachments: option('--attachments <folder>', 'save attachments as files there', { complete: 'file' }),
    dryRun: DRY_RUN,
  },
  examples: [
    { about: 'Fetch what is new, and leave it on the phone', command: 'palm sms receive --keep' },
    { about: 'Keep a log from cron', command: 'palm sms receive --json >> received.jsonl' },
    { about: 'Save the cards that people send', command: 'palm sms receive --attachments cards' },
  ],
  run(context, input) {
    const keep = keepsMessages(input);
    return pastDamage(context, (onDamage) =>
      input.dryRun ? preview(context, input, onDamage) : receive(context, keep, input, onDamage),
    );
  },
});
