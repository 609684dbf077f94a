const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

type Screen = Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">;

export function formatSeconds(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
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
    if (!this.screen.isTTY || process.env.TERM === "dumb") return;
    const now = this.now();
    if (share < 1 && now - (this.drawnAt ?? this.began) < REDRAW_MS) return;
    this.drawnAt = now;
    const elapsed = (now - this.began) / 1000;
    const done = Math.min(Math.max(share, 0), 1);
    // The first moments are mostly set-up, and would give a wild estimate.
    const left = elapsed >= 0.5 && done >= 0.01 ? `${formatSeconds((elapsed * (1 - done)) / done)} left` : "";
    const columns = this.screen.columns || 80;
    const width = Math.min(30, Math.max(columns - 30, 0));
    const filled = Math.floor(done * width);
    const percent = String(Math.floor(done * 100)).padStart(3);
    const line = `${"█".repeat(filled)}${"░".repeat(width - filled)} ${percent}%  ${done === 1 ? "writing results" : left}`;
    this.screen.write(CLEAR_LINE + line.slice(0, columns - 1));
  }

  clear(): void {
    if (this.drawnAt !== undefined) this.screen.write(CLEAR_LINE);
    this.drawnAt = undefined;
  }
}
