import { encodeDeliver } from '../../src/core/sms/encode.ts';
import { joinMessages } from '../../src/core/sms/message.ts';
import { SENT } from '../../src/core/virtual/services/sms/centre.ts';
import { MESSAGES } from '../../src/core/virtual/services/sms/memory.ts';

export const NUMBER = '+447700900123';

/** The PDUs of a message that comes in. Pass them to a phone with `schedule('sms', { pdus })`. */
export const incoming = (content, options = {}) =>
  encodeDeliver({ number: NUMBER, time: '2024-04-01T12:00:00+00:00', content, ...options }).pdus;

/** The messages that reached a virtual phone's network. */
export const sentBy = async (virtual) => joinMessages((await virtual.edit(SENT)).parts);

/** What a virtual phone's stores hold, seen from inside: { storage, place, stat, pdu }. */
export const heldBy = async (virtual) =>
  Object.entries((await virtual.edit(MESSAGES)).stores).flatMap(([storage, { cells }]) =>
    cells.map((cell) => ({ storage, ...cell })),
  );

export const emptyStores = (virtual) =>
  virtual.edit(MESSAGES, ({ stores }) => Object.values(stores).forEach((store) => (store.cells = [])));
