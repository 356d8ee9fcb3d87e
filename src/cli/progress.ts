// Palm's Progress Manager on a spinner: a title, a stage and a message, and an error state.
import ora, { type Ora } from 'ora';
import type { ProgressUpdate } from '../core/progress.ts';
import { formatDuration } from '../core/text/duration.ts';
import { escapeControls } from '../core/text/escape.ts';

/** Work that ends sooner than this never shows a spinner. */
const APPEAR_AFTER = 120;
/** A stage must have run for this long before its pace says anything. */
const ESTIMATE_AFTER = 1500;

export function describeProgress(title: string, update: ProgressUpdate, elapsed: number): string {
  const { stage, message, done, total } = update;
  let text = `${title}: ${stage}`;
  if (done !== undefined) text += total === undefined ? ` ${done}` : ` ${done}/${total}`;
  if (message) text += ` ${message}`;
  if (done && total && elapsed >= ESTIMATE_AFTER) {
    const left = (elapsed * (total - done)) / done;
    if (left >= 1000) text += `, ${formatDuration(left)} left`;
  }
  return escapeControls(text);
}

export class ProgressDialog {
  private readonly spinner: Ora;
  private timer: NodeJS.Timeout | undefined;
  private stage = '';
  private stageStart = 0;

  constructor(private readonly title: string) {
    // With stdin left alone, Ctrl-C stays a plain SIGINT.
    this.spinner = ora({
      text: title,
      discardStdin: false,
      hideCursor: false,
      isEnabled: true,
      color: process.env.NO_COLOR ? false : 'cyan',
    });
    this.appearSoon();
  }

  update(update: ProgressUpdate): void {
    if (update.stage !== this.stage) [this.stage, this.stageStart] = [update.stage, performance.now()];
    this.spinner.text = describeProgress(this.title, update, performance.now() - this.stageStart);
    this.appearSoon();
  }

  /** Clears the line until the next update. */
  hide(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.spinner.isSpinning) this.spinner.stop();
  }

  /** Leaves the last stage on the screen, marked as the one that failed. */
  fail(): void {
    if (this.spinner.isSpinning) {
      if (process.env.NO_COLOR) this.spinner.stopAndPersist({ symbol: '✖' });
      else this.spinner.fail();
    }
    this.hide();
  }

  private appearSoon(): void {
    this.timer ??= setTimeout(() => this.spinner.start(), APPEAR_AFTER).unref();
  }
}
