// What the man pages say that no command declares.

export const INTRODUCTION = [
  'palm backs up and restores phone books, sends and receives SMS, finds and tests modems, and converts dates. It talks AT commands to the phone or modem that `--port` or a profile names. `--port virtual` is a built-in phone for trying it with no hardware.',
  'Results go to stdout; progress, warnings and errors go to stderr. Off a terminal nothing prompts, and tables are tab-separated lines. A file named `-` is stdin or stdout. Durations take units: 500ms, 30s, 3d.',
].join('\n');

export interface Topic {
  readonly term: string;
  readonly text: string;
  /** The groups whose pages list it, beside palm(1). Without this, all of them. */
  readonly groups?: readonly string[];
  /** Whether it matters only to the groups that talk to a phone. */
  readonly phone?: true;
}

export const ENVIRONMENT: readonly Topic[] = [
  { term: 'PALM_PORT', text: 'The port, when `--port` is not given. It beats the profile.', phone: true },
  { term: 'PALM_PROFILE', text: 'The profile, when `--profile` is not given.', phone: true },
  { term: 'PALM_BAUD', text: 'The line speed, when `--baud` is not given.', phone: true },
  { term: 'PALM_PIN', text: 'The PIN that unlocks the SIM when it asks for one.', phone: true },
  { term: 'PALM_PIN2', text: 'The PIN2, for what the SIM guards with it.', groups: ['phb', 'sty', 'inf'] },
  { term: 'PALM_PUK, PALM_PUK2', text: 'The codes that unblock the PIN and the PIN2.', groups: ['sty'] },
  { term: 'PALM_PASSWORD', text: 'The password of a lock of the phone, or of call barring.', groups: ['sty'] },
  { term: 'PALM_NEW_PIN, PALM_NEW_PIN2, PALM_NEW_PASSWORD', text: 'The code that is to be set.', groups: ['sty'] },
  { term: 'PALM_CAT_SECRET', text: 'The answer to a hidden prompt of the SIM toolkit.', groups: ['cat'] },
  { term: 'PALM_APN_PASSWORD', text: 'The password of an access point.', groups: ['gprs'] },
  { term: 'PALM_HOME', text: 'One folder for all settings and state, in place of the XDG folders.' },
  {
    term: 'XDG_CONFIG_HOME, XDG_DATA_HOME, XDG_STATE_HOME',
    text: 'These replace ~/.config, ~/.local/share and ~/.local/state in the names of the files.',
    groups: [],
  },
  {
    term: 'PALM_SYSROOT',
    text: 'A folder that stands in for / when devices are looked for under /sys and /dev.',
    groups: ['srm', 'exp', 'doctor'],
  },
  {
    term: 'PALM_EVENT, PALM_NUMBER, PALM_TEXT ...',
    text: 'Set for a handler: the name of its event or launch code, and the main fields of its parameters.',
    groups: ['app', 'notify', 'watch'],
  },
  { term: 'PALM_DEBUG', text: 'If set, an error is followed by where in palm it happened.', groups: [] },
  { term: 'TZ, TZDIR', text: 'The local time zone, and the folder of the zone files.', groups: ['date'] },
  { term: 'NO_COLOR', text: 'If set, output has no colours.' },
];

export const FILES: readonly Topic[] = [
  { term: '~/.config/palm/profiles.json', text: 'The connection profiles.', phone: true },
  { term: '~/.config/palm/prefs.json', text: 'The preferences.', groups: ['prefs', 'date', 'sms'] },
  {
    term: '~/.config/palm/apps.json',
    text: 'The registered handlers.',
    groups: ['app', 'notify', 'watch', 'find', 'open'],
  },
  { term: '~/.config/palm/emergency.json', text: 'Your own emergency numbers.', groups: ['emc'] },
  { term: '~/.local/share/palm/handlers/', text: 'The messages that handlers have yet to take.', groups: ['app', 'watch'] },
  { term: '~/.local/share/palm/inbox/', text: 'The messages received.', groups: ['sms', 'watch', 'find'] },
  { term: '~/.local/share/palm/outbox/', text: 'The messages queued.', groups: ['sms', 'watch'] },
  { term: '~/.local/share/palm/handlers/', text: 'The messages that handlers have yet to get.', groups: ['sms', 'watch', 'app'] },
  {
    term: '~/.local/share/palm/phonebook-backups/',
    text: 'Copies of a phone book, taken before entries are overwritten or deleted.',
    groups: ['phb'],
  },
  { term: '~/.local/state/palm/toolkit.json', text: 'What the SIM toolkit has said.', groups: ['cat'] },
  { term: '~/.local/state/palm/virtual-phone.json', text: 'The virtual phone.', groups: ['virtual'] },
  {
    term: '~/.local/state/palm/refused-codes.json',
    text: 'What keeps a code that a SIM refused from being sent to it again unattended.',
    groups: ['sty'],
  },
  { term: '~/.local/state/palm/call-timers.json', text: 'Where the call timers were reset.', groups: ['inf'] },
];

const WITHOUT_PHONE = ['date', 'exp', 'app', 'notify', 'prefs', 'completion'];

export function concerns({ groups, phone }: Topic, group: string): boolean {
  return phone ? !WITHOUT_PHONE.includes(group) : (groups?.includes(group) ?? true);
}
