import type { AnthropicModel } from '@rookery/connectors/anthropic';
import { ConnectorError } from '@rookery/connectors/errors';
import type { Mailer } from '@rookery/connectors/mail';
import type { AnalyticsPolicy, AnalyticsTeam } from '@rookery/schemas';
import type { AnalyticsStore, AuditLog } from '@rookery/store';
import type { Messenger } from '../chat/messenger';
import type { People } from '../chat/people';
import type { Effects } from '../effects';

export interface AnalyticsDependencies {
  /** Absent when the job is off. What it stored is still erased on time, and people can still ask. */
  policy?: AnalyticsPolicy;
  timezone: string;
  admins: string[];
  store: AnalyticsStore;
  audit: AuditLog;
  effects: Effects;
  messenger: Messenger;
  people: People;
  mailer?: Mailer;
  model?: AnthropicModel;
}

export function teamNamed(name: string, policy: AnalyticsPolicy | undefined): AnalyticsTeam {
  const team = policy?.teams.find((each) => each.name === name);
  if (!team) throw new ConnectorError('permanent', `rookery.yaml no longer has a team ${name}.`);
  return team;
}
