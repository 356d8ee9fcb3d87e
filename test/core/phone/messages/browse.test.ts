import { describe, expect, it } from 'vitest';
import { browseMessages } from '../../../../src/core/phone/messages/browse.ts';
import { heldBy } from '../../../support/messages.ts';
import { memoryPhone } from '../../../support/phone.ts';

describe('browsing a phone that holds three unread parts', () => {
  it.each([
    // quirks, --unread; then messages seen, parts unopened, messages marked, parts still unread
    ['no-echo', false, [7, 0, 0, 3]],
    ['cmgl-renumbers,sms-first-index', false, [7, 0, 0, 3]],
    ['no-peek', false, [5, 3, 0, 3]],
    ['no-peek=ignored', false, [5, 3, 0, 3]],
    ['no-peek', true, [7, 0, 2, 0]],
    ['cmgl-hangs', false, [7, 0, 2, 0]],
  ])('with %s, opening unread ones: %s', async (quirk, openUnread, expected) => {
    const virtual = await memoryPhone({ quirks: [quirk] });
    const { messages, unopened, marked } = await virtual.session(
      (phone) => browseMessages(phone, { openUnread, strict: true }),
      quirk === 'cmgl-hangs' ? { timeout: 500 } : {},
    );
    const unread = (await heldBy(virtual)).filter(({ stat }) => stat === 0);
    expect([messages.length, unopened, marked, unread.length]).toEqual(expected);
  });
});
