/** What a message is read against. */
export interface CommandContext {
  /** When it was sent, in epoch milliseconds. */
  now: number;
  /** The IANA zone in which "Friday" and "5pm" are meant. */
  timezone: string;
  teams: { name: string; aliases: string[] }[];
}
