export const REDRAW_MS = 100;
export const CLEAR_LINE = "\r\x1b[K";

export type Screen = Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">;

export function formatSeconds(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export const isRedrawable = (screen: Screen): boolean => screen.isTTY && process.env.TERM !== "dumb";

/** What redraws the line. The bar leaves `room` columns for the words, so that it keeps its width as they change. */
export function barLine(screen: Screen, share: number, words: string, room: number): string {
  const columns = screen.columns || 80;
  const width = Math.min(30, Math.max(columns - room, 0));
  const filled = Math.floor(share * width);
  const percent = String(Math.floor(share * 100)).padStart(3);
  return CLEAR_LINE + `${"█".repeat(filled)}${"░".repeat(width - filled)} ${percent}%  ${words}`.slice(0, columns - 1);
}

/** One line that redraws itself on a terminal. In a file or a pipe it writes nothing. */
export class ProgressBar {
  private readonly began: number;
  private drawnAt: number | undefined;

  constructor(
    private readonly screen: Screen = process.stderr,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.began = now();
  }

  show(share: number): void {
    if (!isRedrawable(this.screen)) return;
    const now = this.now();
    if (share < 1 && now - (this.drawnAt ?? this.began) < REDRAW_MS) return;
    this.drawnAt = now;
    const elapsed = (now - this.began) / 1000;
    const done = Math.min(Math.max(share, 0), 1);
    // The first moments are mostly set-up, and would give a wild estimate.
    const left = elapsed >= 0.5 && done >= 0.01 ? `${formatSeconds((elapsed * (1 - done)) / done)} left` : "";
    this.screen.write(barLine(this.screen, done, done === 1 ? "writing results" : left, 30));
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.screen.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
