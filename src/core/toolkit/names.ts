// The toolkit's codes, by the names that palm gives them.

/** ETSI TS 102 223, 9.4. */
export const COMMAND_TYPES = {
  refresh: 0x01,
  'more-time': 0x02,
  'poll-interval': 0x03,
  'polling-off': 0x04,
  'setup-event-list': 0x05,
  'setup-call': 0x10,
  'send-ss': 0x11,
  'send-ussd': 0x12,
  'send-sms': 0x13,
  'send-dtmf': 0x14,
  'launch-browser': 0x15,
  'geographical-location-request': 0x16,
  'play-tone': 0x20,
  'display-text': 0x21,
  'get-inkey': 0x22,
  'get-input': 0x23,
  'select-item': 0x24,
  'setup-menu': 0x25,
  'provide-local-info': 0x26,
  'timer-management': 0x27,
  'setup-idle-mode-text': 0x28,
  'perform-card-apdu': 0x30,
  'power-on-card': 0x31,
  'power-off-card': 0x32,
  'get-reader-status': 0x33,
  'run-at-command': 0x34,
  'language-notification': 0x35,
  'open-channel': 0x40,
  'close-channel': 0x41,
  'receive-data': 0x42,
  'send-data': 0x43,
  'get-channel-status': 0x44,
  'service-search': 0x45,
  'get-service-info': 0x46,
  'declare-service': 0x47,
  'set-frames': 0x50,
  'get-frames-status': 0x51,
  'retrieve-mms': 0x60,
  'submit-mms': 0x61,
  'display-mms': 0x62,
  activate: 0x70,
  'contactless-state-changed': 0x71,
  'command-container': 0x72,
  'encapsulated-session-control': 0x73,
} as const;

export type CommandName = keyof typeof COMMAND_TYPES | 'unknown';

/** ETSI TS 102 223, 8.12, and 3GPP TS 31.111, 8.12. */
export const RESULTS = {
  ok: 0x00,
  'ok-partly-understood': 0x01,
  'ok-missing-info': 0x02,
  'ok-files-read': 0x03,
  'ok-no-icon': 0x04,
  'ok-modified-by-sim': 0x05,
  'ok-limited-service': 0x06,
  'ok-modified': 0x07,
  terminated: 0x10,
  back: 0x11,
  'no-response': 0x12,
  help: 0x13,
  'transaction-terminated': 0x14,
  unable: 0x20,
  'network-unable': 0x21,
  declined: 0x22,
  'call-cleared': 0x23,
  'timer-conflict': 0x24,
  'call-control-busy': 0x25,
  'browser-error': 0x26,
  'beyond-capabilities': 0x30,
  'type-not-understood': 0x31,
  'data-not-understood': 0x32,
  'unknown-number': 0x33,
  'ss-error': 0x34,
  'sms-error': 0x35,
  'values-missing': 0x36,
  'ussd-error': 0x37,
  'card-error': 0x38,
  'call-control-error': 0x39,
  'channel-error': 0x3a,
} as const;

export type ResultName = keyof typeof RESULTS;

/** ETSI TS 102 223, 8.25. */
export const EVENTS = {
  'incoming-call': 0x00,
  'call-connected': 0x01,
  'call-disconnected': 0x02,
  'location-status': 0x03,
  'user-activity': 0x04,
  'idle-screen': 0x05,
  'reader-status': 0x06,
  language: 0x07,
  'browser-end': 0x08,
  'data-available': 0x09,
  'channel-status': 0x0a,
  'technology-change': 0x0b,
  'display-change': 0x0c,
  'local-connection': 0x0d,
  'search-mode-change': 0x0e,
  'browsing-status': 0x0f,
} as const;

/** ETSI TS 102 223, 8.16. */
export const TONES = {
  dial: 0x01,
  busy: 0x02,
  congestion: 0x03,
  'radio-acknowledge': 0x04,
  'call-dropped': 0x05,
  error: 0x06,
  'call-waiting': 0x07,
  ringing: 0x08,
  beep: 0x10,
  positive: 0x11,
  negative: 0x12,
} as const;

export function nameOf<N extends string>(table: Readonly<Record<N, number>>, code: number): N | null {
  return (Object.keys(table) as N[]).find((name) => table[name] === code) ?? null;
}

export function hexByte(code: number): string {
  return code.toString(16).toUpperCase().padStart(2, '0');
}
