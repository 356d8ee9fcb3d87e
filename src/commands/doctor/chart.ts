// The doctor's findings, in the order in which one thing rests on another.
import type { Context } from '../../cli/context.ts';
import { toPalmError, type PalmError } from '../../core/error.ts';
import type { Finding } from '../../core/phone/checkup.ts';
import { escapeControls } from '../../core/text/escape.ts';

const TITLES = {
  port: 'Port',
  permission: 'Permission',
  holders: 'Other holders',
  reply: 'AT reply',
  sim: 'SIM',
  registration: 'Registration',
  signal: 'Signal',
  smsc: 'SMS centre',
  storage: 'Free storage',
};

export type CheckName = keyof typeof TITLES;

export interface Check {
  readonly check: CheckName;
  readonly status: Finding['status'] | 'failed';
  readonly detail: string | null;
  readonly fix: string | null;
}

const NAMES = Object.keys(TITLES) as CheckName[];

export class Chart {
  port: string | null = null;
  /** The first thing that is wrong. */
  failure: PalmError | null = null;
  private readonly found = new Map<CheckName, Check>();

  note(check: CheckName, { status, detail, fix }: Finding): void {
    this.found.set(check, { check, status, detail, fix: fix ?? null });
  }

  /** Bad usage and a cancel are no findings, and are thrown on. */
  fail(check: CheckName, cause: unknown): void {
    const error = toPalmError(cause);
    if (error.exit === 2 || error.exit >= 128 || error.code === 'internal') throw error;
    this.found.set(check, { check, status: 'failed', detail: error.message, fix: error.hint });
    this.failure ??= error;
  }

  show({ out }: Context): void {
    const checks = NAMES.map(
      (check): Check => this.found.get(check) ?? { check, status: 'skipped', detail: null, fix: null },
    );
    const first = (status: Check['status']): Check | undefined =>
      checks.find((each) => each.status === status);
    const fix = (first('failed') ?? first('warning'))?.fix ?? null;
    const { green, yellow, red, dim } = out.style;
    const marks = { ok: green('✔'), warning: yellow('!'), failed: red('✖'), skipped: dim('-') };
    const line = ({ check, status, detail }: Check): string => {
      const shown = escapeControls(detail ?? '');
      if (!out.isTerminal) return `${check}\t${status}\t${shown}\n`;
      return `${marks[status]} ${TITLES[check].padEnd(14)} ${shown || dim('not checked')}\n`;
    };
    out.result({ ok: this.failure === null, port: this.port, fix, checks }, () => {
      out.write(checks.map(line).join(''));
      if (this.failure === null && fix !== null)
        out.text(out.isTerminal ? `\n${fix}` : `fix\t\t${fix.replaceAll('\n', ' ')}`);
    });
  }
}
