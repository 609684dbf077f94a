import type { Progress } from "../experiments/create-runner.js";
import { barLine, CLEAR_LINE, formatSeconds, isRedrawable, REDRAW_MS, type Screen } from "./progress.js";

const FIRST_LINE_MS = 5000;
/** Plain lines come further and further apart, up to this, so that a night's work does not flood its log. */
const LONGEST_SILENCE_MS = 120_000;
const TICK_MS = 1000;

/** How many of an experiment's runs are done, and the time left: a bar on a terminal, and elsewhere a line at times. */
export class RunsProgress {
  private counts: Progress = { done: 0, kept: 0, planned: 0 };
  /** Runs that are done outside the runner, or the share of one. */
  private own = 0;
  private readonly began: number;
  private advancedAt: number;
  private dueAt: number;
  private isDrawn = false;
  private readonly timer = setInterval(() => this.draw(), TICK_MS).unref();

  constructor(
    private readonly screen: Screen = process.stderr,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.began = this.advancedAt = now();
    this.dueAt = this.began + (isRedrawable(screen) ? REDRAW_MS : FIRST_LINE_MS);
  }

  show(counts: Progress): void {
    if (counts.done > this.counts.done) this.advancedAt = this.now();
    this.counts = counts;
    this.draw();
  }

  showOwn(runs: number): void {
    this.own = runs;
    this.advancedAt = this.now();
    this.draw();
  }

  clear(): void {
    if (this.isDrawn) this.screen.write(CLEAR_LINE);
    this.isDrawn = false;
  }

  end(): void {
    clearInterval(this.timer);
    this.dueAt = Infinity;
    this.clear();
  }

  private draw(): void {
    const now = this.now();
    if (now < this.dueAt) return;
    const done = this.counts.done + this.own;
    const planned = Math.max(this.counts.planned, Math.ceil(done));
    if (planned === 0) return;
    // Kept runs take no time, and would make the rest look quick.
    const worked = done - this.counts.kept;
    const spent = (this.advancedAt - this.began) / 1000;
    const left = (spent * (planned - done)) / worked - (now - this.advancedAt) / 1000;
    const isKnown = worked > 0.01 && spent >= 0.5 && left > 0;
    const count = `${Math.floor(done).toLocaleString("en")} of ${planned.toLocaleString("en")} runs`;
    const text = isKnown ? `${count}, about ${formatSeconds(left)} left` : count;
    this.isDrawn = isRedrawable(this.screen);
    this.screen.write(this.isDrawn ? barLine(this.screen, done / planned, text, 56) : `${text}\n`);
    this.dueAt = now + (this.isDrawn ? REDRAW_MS : Math.min(now - this.began, LONGEST_SILENCE_MS));
  }
}
