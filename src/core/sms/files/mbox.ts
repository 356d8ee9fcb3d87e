// Messages as a mailbox that mail programs open: mboxrd (RFC 4155), with MIME where needed.
import { createHash } from 'node:crypto';
import { contentBytes } from '../attachment.ts';
import { summarize, type Message } from '../message.ts';

/** RFC 2606 keeps this name from ever being a real host. */
const DOMAIN = 'sms.invalid';
const SUBJECT_CHARACTERS = 50;

/** RFC 2047 words, for anything that is not plainly harmless in a header. */
function headerText(text: string): string {
  if (/^[\w !#$%&'*+/^{|}~-]*$/.test(text)) return text;
  const words = text.match(/.{1,9}/gsu) ?? [];
  return words.map((word) => `=?UTF-8?B?${Buffer.from(word).toString('base64')}?=`).join('\n ');
}

function mailbox(number: string | null): string {
  return `${number?.replace(/[^\w+-]/g, '') || 'unknown'}@${DOMAIN}`;
}

/** RFC 5322, in the offset that the centre gave. */
function mailDate(time: string): string {
  const clock = new Date(`${time.slice(0, 19)}Z`).toUTCString();
  return clock.replace('GMT', time.slice(19).replace(':', ''));
}

function separatorDate(time: string | null): string {
  const [weekday, day = '', month, year, clock] = new Date(time ?? 0).toUTCString().split(/,? /);
  return `${weekday} ${month} ${day.replace(/^0/, ' ')} ${clock} ${year}`;
}

function content(message: Message): { headers: string[]; body: string } {
  const { attachment } = message;
  const bytes = attachment ? contentBytes(message) : Buffer.from(summarize(message));
  const type = attachment
    ? [
        `Content-Type: ${attachment.mime}`,
        `Content-Disposition: attachment; filename="message.${attachment.extension}"`,
      ]
    : ['Content-Type: text/plain; charset=UTF-8'];
  // A mail line holds at most 998 bytes, and no control characters.
  if (attachment || /[\0-\x08\x0b-\x1f]|[^\n]{990}/.test(bytes.toString('latin1'))) {
    const lines = bytes.toString('base64').match(/.{1,76}/g) ?? [];
    return { headers: [...type, 'Content-Transfer-Encoding: base64'], body: lines.join('\n') };
  }
  const body = bytes.toString().replace(/(^|\n)(>*From )/g, '$1>$2');
  return { headers: [...type, 'Content-Transfer-Encoding: 8bit'], body };
}

function mail(message: Message): string {
  const { type, number, time, status, pdus } = message;
  const party = `${headerText(number || 'unknown')} <${mailbox(number)}>`;
  const own = `me@${DOMAIN}`;
  const outgoing = type === 'submit';
  const subject = [...summarize(message).replace(/[\s\p{Cc}]+/gu, ' ')].slice(0, SUBJECT_CHARACTERS).join('');
  const { headers, body } = content(message);
  return [
    `From ${outgoing ? own : mailbox(number)} ${separatorDate(time)}`,
    `From: ${outgoing ? own : party}`,
    `To: ${outgoing ? party : own}`,
    ...(time === null ? [] : [`Date: ${mailDate(time)}`]),
    `Subject: ${headerText(subject.trim())}`,
    `Message-ID: <${createHash('sha256').update(pdus.join()).digest('hex').slice(0, 32)}@${DOMAIN}>`,
    `Status: ${status === 'unread' ? 'O' : 'RO'}`,
    ...pdus.map((pdu) => `X-SMS-PDU: ${pdu.replace(/[^\dA-F]/gi, '')}`),
    'MIME-Version: 1.0',
    ...headers,
    '',
    body,
    '\n',
  ].join('\n');
}

export function writeMbox(messages: readonly Message[]): string {
  return messages.map(mail).join('');
}
