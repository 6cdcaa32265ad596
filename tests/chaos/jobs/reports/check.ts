import { atMostOnce, type Finding, finding, once, type Unreadable } from '../../findings';

export interface SeenReport {
  team: string;
  /** How many questions were posted in its channel. */
  questions: number;
  /** Rookery's notices that it now reads the channel, and its replies to the admin who asked. */
  announcements: number;
  replies: number;
  chat: Unreadable;
  mail: Unreadable;
  /** Each copy that reached the team's owner. */
  texts: string[];
  /** Copies that went to anyone else. */
  strays: number;
}

export function checkReport(seen: SeenReport, crashes: readonly number[]): Finding[] {
  const routes = [
    ...atMostOnce('report in chat', seen.chat, crashes),
    ...atMostOnce('report by mail', seen.mail, crashes),
  ];
  const counts = new Set(
    seen.texts.map((text) => Number(/of\s+(\d+)\s+questions/.exec(text)?.[1] ?? 0)),
  );
  return [
    ...once('announcement', seen.announcements),
    ...once('reply', seen.replies),
    // One route may fail. Nothing excuses both.
    ...(seen.texts.length > 0 ? routes : finding('lost', 'report')),
    ...[...counts]
      .filter((count) => count !== seen.questions)
      .flatMap((count) =>
        finding(count < seen.questions ? 'lost' : 'duplicated', 'counted message'),
      ),
    ...once('report', seen.strays, false),
  ];
}
