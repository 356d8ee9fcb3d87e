import { PalmError } from '../core/error.ts';
import { NO_PROGRESS, type Progress } from '../core/progress.ts';
import { abortOnSignals } from './cancel.ts';
import type { GlobalOptions } from './global-options.ts';
import type { Output } from './output.ts';
import { isTerminal, STDERR, STDIN } from './stdio.ts';

/** What a running command is handed: its options, its output, and the person who started it. */
export class Context {
  private controller: AbortController | undefined;

  constructor(
    /** "palm sms send". */
    readonly commandName: string,
    readonly globals: GlobalOptions,
    /** The global options that came from a flag, which beats a variable. */
    readonly flagged: ReadonlySet<string>,
    readonly out: Output,
  ) {}

  /** Aborted by SIGINT and SIGTERM. Until it is first read, those end the process at once. */
  get signal(): AbortSignal {
    if (!this.controller) abortOnSignals((this.controller = new AbortController()));
    return this.controller.signal;
  }

  /** Whether a person is there to be asked. */
  get interactive(): boolean {
    return isTerminal(STDIN) && isTerminal(STDERR);
  }

  /** For a command whose only work is its output: a closed pipe aborts `signal`, and palm ends quietly. */
  stopWhenOutputCloses(): void {
    void this.signal;
    this.out.onClosed = () => this.controller?.abort(new PalmError('output-closed', 'the output was closed'));
  }

  /** Shows a spinner, on a terminal, while the work runs. */
  async withProgress<T>(title: string, work: (progress: Progress) => Promise<T>): Promise<T> {
    if (!this.out.showsProgress) return work(NO_PROGRESS);
    const { ProgressDialog } = await import('./progress.ts');
    const outer = this.out.beforeWrite;
    outer?.();
    const dialog = new ProgressDialog(title);
    this.out.beforeWrite = () => dialog.hide();
    try {
      return await work((update) => dialog.update(update));
    } catch (error) {
      dialog.fail();
      throw error;
    } finally {
      dialog.hide();
      this.out.beforeWrite = outer;
    }
  }

  /** Only for when `interactive` holds. */
  async ask(question: string, { hidden = false } = {}): Promise<string> {
    const { askLine } = await import('./prompt.ts');
    this.out.beforeWrite?.();
    return askLine(question, hidden, this.signal);
  }

  /** Returns only with consent: `--yes`, or a yes on the terminal. `action` reads "delete 12 entries". */
  async confirm(action: string, yes: boolean): Promise<void> {
    if (yes) return;
    if (!this.interactive) throw new PalmError('confirmation-required', `this would ${action}`);
    const answer = await this.ask(`This will ${action}. Go ahead? [y/N]`);
    if (!/^y(es)?$/i.test(answer.trim())) throw new PalmError('declined', 'nothing was done');
  }
}
