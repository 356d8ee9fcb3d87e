// What the commands that send share.
import { option } from '../../cli/command.ts';
import { lineOf } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { connectionOf } from '../../cli/profile.ts';
import { PROFILE_SETTINGS } from '../../cli/profile-settings.ts';
import type { SendOptions } from '../../core/serial/send.ts';

const { description, parse } = PROFILE_SETTINGS.ctsTimeout;
export const CTS_TIMEOUT = option('--cts-timeout <duration>', description, { parse });

export const LINE_ENDS = { cr: '\r', lf: '\n', crlf: '\r\n' } as const;

export function sendOptionsOf(context: Context, ctsTimeout: number | undefined): SendOptions {
  const connection = connectionOf(context);
  const { signal } = context;
  return {
    line: lineOf(connection),
    pace: connection.pace,
    ctsTimeout: ctsTimeout ?? connection.ctsTimeout,
    signal,
  };
}
