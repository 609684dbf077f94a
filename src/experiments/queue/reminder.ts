const FIRST_GAP_MS = 5000;
const LONGEST_GAP_MS = 60_000;

/** Keeps telling the user of a wait, less often as it goes on. */
export class Reminder {
  private since: number | undefined;
  private due = 0;
  private gap = 0;

  constructor(
    private readonly notify: (message: string) => void,
    /** A wait shorter than this passes without a word. */
    private readonly patience: number,
  ) {}

  waiting(message: (seconds: number) => string, now: number = performance.now()): void {
    if (this.since === undefined) {
      this.since = now;
      this.due = now + this.patience;
    }
    if (now < this.due) return;
    this.notify(message(Math.round((now - this.since) / 1000)));
    this.gap = Math.min(Math.max(2 * this.gap, FIRST_GAP_MS), LONGEST_GAP_MS);
    this.due = now + this.gap;
  }

  /** The message is for a user who was told of the wait. */
  over(message: string): void {
    if (this.gap > 0) this.notify(message);
    this.since = undefined;
    this.gap = 0;
  }
}
