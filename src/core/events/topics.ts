// What a handler can be launched for: Palm's launch codes, and the notifications that the notify code carries.
import { PalmError } from '../error.ts';

/** What `palm watch` reports. */
export const EVENT_KINDS = [
  'sms',
  'report',
  'outbox',
  'call',
  'signal',
  'network',
  'ussd',
  'battery',
  'packet',
  'toolkit',
  'connection',
  'card',
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** palm's name for each launch code, and Palm's. */
export const LAUNCH_CODES: Readonly<Record<string, string>> = {
  'add-record': 'sysAppLaunchCmdAddRecord',
  alarm: 'sysAppLaunchCmdAlarmTriggered',
  'ask-user': 'sysAppLaunchCmdExgAskUser',
  'country-change': 'sysAppLaunchCmdCountryChange',
  'display-alarm': 'sysAppLaunchCmdDisplayAlarm',
  'execute-cmd': 'scptLaunchCmdExecuteCmd',
  find: 'sysAppLaunchCmdFind',
  goto: 'sysAppLaunchCmdGoto',
  'goto-url': 'sysAppLaunchCmdGoToURL',
  'init-database': 'sysAppLaunchCmdInitDatabase',
  'list-cmds': 'scptLaunchCmdListCmds',
  lock: 'sysAppLaunchCmdSystemLock',
  lookup: 'sysAppLaunchCmdLookup',
  'normal-launch': 'sysAppLaunchCmdNormalLaunch',
  notify: 'sysAppLaunchCmdNotify',
  'open-db': 'sysAppLaunchCmdOpenDB',
  'panel-called-from-app': 'sysAppLaunchCmdPanelCalledFromApp',
  'receive-data': 'sysAppLaunchCmdExgReceiveData',
  reset: 'sysAppLaunchCmdSystemReset',
  'return-from-panel': 'sysAppLaunchCmdReturnFromPanel',
  'save-data': 'sysAppLaunchCmdSaveData',
  'sync-notify': 'sysAppLaunchCmdSyncNotify',
  'time-change': 'sysAppLaunchCmdTimeChange',
  'url-params': 'sysAppLaunchCmdURLParams',
};

/** The notifications that palm sends, and those of Palm's that mean the same. */
const NOTIFICATIONS: Readonly<Record<EventKind | 'sync-start' | 'sync-finish' | 'unlock', RegExp | null>> = {
  sms: /^kTelSmsLaunchCmdIncomingMessage$/i,
  report: null,
  outbox: null,
  call: /^kTelSpcLaunchCmdCall/i,
  signal: /^kTelNwkLaunchCmdSignalLevelChange$/i,
  network: /^kTel(NwkLaunchCmdNetworkStatusChange|GprsLaunchCmdNwkRegistration)$/i,
  ussd: /^kTelNwkLaunchCmdUssdAnswer$/i,
  battery: /^kTelPowLaunchCmdBattery/i,
  packet: /^kTelGprsLaunchCmdEventReporting$/i,
  toolkit: /^kTelCatLaunchCmd/i,
  connection: /^kTelPowLaunchCmdConnectionO(n|ff)$/i,
  card: /^sysNotify(Card(Inserted|Removed)|Volume(Un)?mounted)Event$/i,
  'sync-start': /^sysNotifySyncStartEvent$/i,
  'sync-finish': /^sysNotifySyncFinishEvent$/i,
  unlock: /^(sysNotifyDeviceUnlocked|kTelStyLaunchCmdAuthenticated)$/i,
};

/** Palm tells of these twice, by a launch code and by a notification; palm has one name for both. */
const SAME_AS_CODE: Readonly<Record<string, string>> = {
  sysnotifytimechangeevent: 'time-change',
  sysnotifyresetfinishedevent: 'reset',
};

export const TOPICS = [...Object.keys(NOTIFICATIONS), ...Object.keys(LAUNCH_CODES)];

export function isLaunchCode(topic: string): boolean {
  // A number is a code of the user's own.
  return Object.hasOwn(LAUNCH_CODES, topic) || /^\d+$/.test(topic);
}

/** palm's name for a launch code or a notification. A name that it does not know is the user's own. */
export function parseTopic(text: string): string {
  if (!/^[a-z][\w.-]{0,63}$/i.test(text)) {
    throw new PalmError('usage', `"${text}" is not the name of an event or a launch code`, {
      hint: 'A name has up to 64 letters, digits, dots and dashes. `palm app codes` lists the built-in ones.',
    });
  }
  const lower = text.toLowerCase();
  const bare = (name: string): string => name.toLowerCase().replace(/^(sysapp|scpt)launchcmd|-/g, '');
  const code = Object.entries(LAUNCH_CODES).find(([, palm]) => bare(palm) === bare(text))?.[0];
  const notification = Object.entries(NOTIFICATIONS).find(([, palm]) => palm?.test(text))?.[0];
  return code ?? notification ?? (Object.hasOwn(SAME_AS_CODE, lower) ? SAME_AS_CODE[lower] : null) ?? lower;
}
