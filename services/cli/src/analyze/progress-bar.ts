const WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** Draws nothing unless the stream is a terminal. */
export class ProgressBar {
  private shown: number | undefined;

  constructor(private readonly stream: { isTTY?: boolean; write(text: string): unknown }) {}

  show(fraction: number): void {
    const percent = Math.floor(Math.min(1, fraction) * 100);
    if (!this.stream.isTTY || percent === this.shown) return;
    this.shown = percent;
    const bar = '█'.repeat(Math.round((WIDTH * percent) / 100)).padEnd(WIDTH, '·');
    this.stream.write(`${CLEAR_LINE}Reading ${bar} ${percent}%`);
  }

  clear(): void {
    if (this.shown !== undefined) this.stream.write(CLEAR_LINE);
  }
}
