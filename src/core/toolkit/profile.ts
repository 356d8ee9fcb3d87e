// The terminal profile, in which a bit stands for each facility: ETSI TS 102 223, 5.2.
import { toHex } from '../text/ucs2.ts';

/** A row for each byte, its lowest bit first. A dash is a bit that palm does not name. */
const FACILITIES = [
  'profile-download sms-download broadcast-download menu-selection - timer-expiry - -',
  'command-result call-control - sms-control - ucs2-entry ucs2-display -',
  'display-text get-inkey get-input more-time play-tone poll-interval polling-off refresh',
  'select-item send-sms send-ss send-ussd setup-call setup-menu provide-local-info measurements',
  'setup-event-list event-incoming-call event-call-connected event-call-disconnected ' +
    'event-location-status event-user-activity event-idle-screen event-reader-status',
  'event-language event-browser-end event-data-available event-channel-status ' +
    'event-technology-change event-display-change event-local-connection event-search-mode-change',
  'power-on-card power-off-card perform-card-apdu get-reader-status get-reader-id - - -',
  'timer-management timer-value local-time yes-no-input setup-idle-mode-text run-at-command call-text -',
  'sustained-text send-dtmf - local-language timing-advance language-notification launch-browser technology',
  'soft-keys-select-item soft-keys-setup-menu - - - - - -',
  '- - - - - - - -',
  'open-channel close-channel receive-data send-data get-channel-status service-search ' +
    'get-service-info declare-service',
].map((row) => row.split(' '));

/** What palm does for a SIM that a modem does not do by itself. */
const HOST_FACILITIES = [
  ...['profile-download', 'menu-selection', 'command-result', 'ucs2-entry', 'ucs2-display'],
  ...['display-text', 'get-inkey', 'get-input', 'select-item', 'setup-menu'],
  ...['setup-event-list', 'event-user-activity', 'event-idle-screen', 'event-language'],
  ...['yes-no-input', 'setup-idle-mode-text', 'sustained-text', 'language-notification'],
];

const ACTION_FACILITIES = ['send-sms', 'send-ussd', 'setup-call'];

export function without(profile: Uint8Array, taken: Uint8Array): Buffer {
  return Buffer.from(profile.map((byte, at) => byte & ~(taken[at] ?? 0)));
}

export function facilitiesOf(profile: Uint8Array): string[] {
  return FACILITIES.flatMap((row, byte) =>
    row.filter((name, bit) => name !== '-' && ((profile[byte] ?? 0) >> bit) & 1),
  );
}

/** `whole` is for a modem that gives the SIM the host's profile alone, and not merged with its own. */
export function hostProfile(whole = false): string {
  const names = whole ? [...HOST_FACILITIES, ...ACTION_FACILITIES] : HOST_FACILITIES;
  const bytes = FACILITIES.map((row) =>
    row.reduce((byte, name, bit) => (names.includes(name) ? byte | (1 << bit) : byte), 0),
  );
  return toHex(Uint8Array.from(bytes)).replace(/(00)+$/, '');
}
