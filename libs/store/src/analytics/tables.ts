import type {
  ChannelMode,
  ChannelState,
  Day,
  InsightRuleId,
  PeriodKind,
  Place,
  ReadChannel,
  ScoredAssessment,
  Severity,
  SignalType,
  ThreadState,
  Tuning,
  Withheld,
} from '@rookery/schemas';
import type { Generated } from 'kysely';
import type { Json } from '../json-column';

interface PeriodColumns {
  team: string;
  kind: PeriodKind;
  first_day: Day;
  last_day: Day;
}

/** docs/privacy.md explains each column. */
export interface AnalyticsTables {
  analytics_terms: { version: number; admin: string; accepted_at: Generated<Date> };
  analytics_channels: {
    id: Generated<number>;
    platform: ReadChannel['platform'];
    channel: string;
    name: string;
    place: Json<Place | null>;
    team: string;
    mode: ChannelMode;
    refined: boolean;
    enabled: boolean;
    paused: Generated<boolean>;
    changed_at: Date;
    imported_members: Generated<number>;
    terms_version: number;
    admin: string;
  };
  analytics_signals: {
    team: string;
    channel: number;
    type: SignalType;
    severity: Severity;
    confidence: number;
    day: Day;
    times: number;
  };
  analytics_keys: { day: Day; secret: Buffer };
  analytics_tracking: {
    channel: number;
    mode: ChannelMode;
    pseudonym: string;
    key_day: Day;
    state: Json<ThreadState | ChannelState>;
    sweep_at: Date;
    link: string | null;
  };
  analytics_authors: {
    channel: number;
    day: Day;
    pseudonym: string;
    key_day: Day;
    messages: number;
  };
  analytics_messages: {
    channel: number;
    message: string;
    thread: string | null;
    author: string | null;
    mentions: string[];
    text: Buffer | null;
    posted_at: Date;
    edited_at: Date | null;
    deleted_at: Date | null;
  };
  analytics_stuck_threads: { channel: number; day: Day; thread: string; type: SignalType };
  analytics_scores: PeriodColumns & {
    number: Generated<number>;
    members: number;
    active_authors: number;
    assessment: Json<ScoredAssessment>;
  };
  analytics_periods: PeriodColumns & { withheld: Json<Withheld | null> };
  analytics_reports: { number: number; summary: string | null; finished_at: Date | null };
  analytics_votes: { number: number; rule: InsightRuleId; counted: Generated<boolean> };
  analytics_tuning: { team: string; night: Day; factors: Json<Tuning> };
  analytics_mail_opt_outs: { email: string };
  analytics_deletions: { team: string; due_at: Date };
}
