/** One step of long work, after Palm's PrgUpdateDialog. */
export interface ProgressUpdate {
  /** What is going on, such as "Reading SM". */
  readonly stage: string;
  readonly message?: string;
  readonly done?: number;
  readonly total?: number;
}

export type Progress = (update: ProgressUpdate) => void;

export const NO_PROGRESS: Progress = () => undefined;
