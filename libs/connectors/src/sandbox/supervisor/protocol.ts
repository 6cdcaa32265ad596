import { z } from 'zod';

// Rookery and its supervisor exchange one JSON document a line, over standard input and output.

export interface CommandSetting {
  shell: string;
  cwd: string;
  env: Record<string, string>;
}

/** A loopback port in the sandbox that leads to a Unix socket. */
export interface Bridge {
  socket: string;
  /** `proxy` takes any free port, and tells commands of it in HTTP_PROXY and its kin. */
  port: number | 'proxy';
}

export type Request =
  | ({ type: 'run'; id: string; command: string; input?: string } & CommandSetting)
  | { type: 'kill'; id: string };

const report = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('output'), id: z.string(), text: z.string() }),
  z.object({ type: z.literal('exit'), id: z.string(), code: z.int().nullable() }),
]);
export type Report = z.infer<typeof report>;

/** A report holds one read of a pipe, 64 kB, which escaping can make six times as long. */
const MAX_LINE_LENGTH = 1024 * 1024;

/** The supervisor lives among the commands, so what it says is checked. Throws on nonsense. */
export class ReportReader {
  private unfinished = '';

  read(text: string): Report[] {
    const lines = (this.unfinished + text).split('\n');
    this.unfinished = lines.pop() ?? '';
    if (this.unfinished.length > MAX_LINE_LENGTH) throw new RangeError('The report is too long.');
    return lines.map((line) => report.parse(JSON.parse(line)));
  }
}
