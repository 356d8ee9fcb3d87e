// How PDUs and messages are shown to people.
import type { Cell, Column, Output } from '../../cli/output.ts';
import { slotName, summarize, toMessage, type Message } from '../../core/sms/message.ts';
import type { Pdu, PduFields } from '../../core/sms/pdu.ts';
import { describeProtocol } from '../../core/sms/protocol.ts';
import type { Validity } from '../../core/sms/validity.ts';
import { formatDuration } from '../../core/text/duration.ts';
import { escapeControls } from '../../core/text/escape.ts';

type Field = readonly [label: string, value: Cell];

function describeValidity({ seconds, until, singleShot }: Validity): string {
  const period = until ? `until ${until}` : seconds !== null && formatDuration(seconds * 1000);
  return [period, singleShot && 'one attempt'].filter(Boolean).join(', ');
}

function headerFields(type: Message['type'], fields: PduFields): Field[] {
  const { ports, validity, protocol, delivery } = fields;
  const flags = [
    fields.reportRequested && 'report requested',
    fields.replyPath && 'reply path',
    fields.rejectDuplicates && 'reject duplicates',
    fields.compressed && 'compressed',
    fields.autoDelete && 'delete after reading',
  ];
  const waiting = fields.waiting.map(
    ({ kind, active, count }) => `${kind}: ${count ?? (active ? 'yes' : 'none')}`,
  );
  return [
    ['Type', type],
    [type === 'deliver' ? 'From' : 'To', fields.number],
    ['Time', fields.time],
    ['Centre', fields.smsc],
    ['Reference', fields.reference],
    ['Delivery', delivery && `${delivery} (${fields.statusCode})`],
    ['Reported', fields.dischargeTime],
    ['Encoding', [fields.encoding, fields.language].filter(Boolean).join(', ')],
    ['Class', fields.class === 0 ? '0 (flash)' : fields.class],
    ['Protocol', protocol ? describeProtocol(protocol) : null],
    ['Validity', validity && describeValidity(validity)],
    ['Ports', ports && `${ports.source} to ${ports.destination}`],
    ['Waiting', waiting.join(', ')],
    ['Flags', flags.filter(Boolean).join(', ')],
    ['Header', fields.header.map(({ id, data }) => `${id}=${data}`).join(' ')],
  ];
}

function block(fields: readonly Field[], content: string): string {
  const lines = fields
    .filter(([, value]) => value !== null && value !== '')
    .map(([label, value]) => `${`${label}:`.padEnd(11)}${escapeControls(String(value))}`);
  return [...lines, '', content.replaceAll('\r\n', '\n')].join('\n').trimEnd();
}

export function describePdu(pdu: Pdu): string {
  const { part } = pdu;
  const fields: Field[] = [
    ...headerFields(pdu.type, pdu),
    ['Part', part && `${part.index} of ${part.count}, reference ${part.ref}`],
  ];
  return block(fields, summarize({ ...toMessage([pdu]), text: pdu.text }));
}

export function describeMessage(message: Message): string {
  const { partCount, missingParts, slots } = message;
  const missing = missingParts.length > 0 ? `, without ${missingParts.join(', ')}` : '';
  const fields: Field[] = [
    ['Stored', slots.map(slotName).join(' ')],
    ['Status', message.status],
    ...headerFields(message.type, message),
    ['Parts', partCount > 1 ? `${partCount}${missing}` : null],
    ['Error', message.error],
  ];
  return block(fields, summarize(message));
}

/** The summary of a message, led by what is wrong with it. */
export function listedText(message: Message): string {
  const { complete, partCount, missingParts, error, type } = message;
  const shortfall = complete ? '' : `[incomplete: ${partCount - missingParts.length} of ${partCount}] `;
  return `${shortfall}${error && type ? '[cut short] ' : ''}${summarize(message)}`;
}

/** The columns of a listing, after those that say where each message is kept. */
export function messageColumns(out: Output): Column<Message>[] {
  const brief = (time: string | null): string | undefined => time?.slice(0, 16).replace('T', ' ');
  return [
    { title: 'Number', value: ({ number }) => number },
    { title: 'Time', value: ({ time }) => (out.isTerminal ? brief(time) : time) },
    { title: 'Text', value: listedText, shrink: true },
  ];
}
