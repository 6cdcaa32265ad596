import { ConnectorError } from '@rookery/connectors/errors';
import type { Remote, Workspaces } from '@rookery/connectors/git';
import type { GitHub } from '@rookery/connectors/github';
import type { Tracker } from '@rookery/connectors/tracker';
import type { Redact } from '@rookery/runtime';
import type { AgentName, CodingPolicy, Repository } from '@rookery/schemas';
import type { CodingTasks, TokenLedger, Transcripts } from '@rookery/store';
import type { Messenger } from '../chat/messenger';
import type { People } from '../chat/people';
import type { Effects } from '../effects';
import type { CodingAgent } from './agent/agent';
import type { MeteredModel } from './agent/metered-model';
import type { Sandboxes } from './sandboxes';
import type { Workbench } from './workbench';

/** Everything the job can use. Each factory picks only what it needs. */
export interface CodingDependencies {
  policy: CodingPolicy;
  tasks: CodingTasks;
  transcripts: Transcripts;
  ledger: TokenLedger;
  effects: Effects;
  messenger: Messenger;
  people: People;
  github: GitHub | undefined;
  tracker: Tracker | undefined;
  workspaces: Workspaces;
  sandboxes: Sandboxes;
  workbench: Workbench;
  model: MeteredModel;
  /** Fails, saying what to install, if this worker lacks the agent. */
  agentNamed(name: AgentName | undefined): Promise<CodingAgent>;
  /** Hides Rookery's own secrets, and whatever has the shape of a credential. */
  redact: Redact;
  /** Whether the text holds one of Rookery's own secrets. */
  holdsOwnSecret(text: string): boolean;
}

export type Needs<K extends keyof CodingDependencies> = Pick<CodingDependencies, K>;

export function forgeOf(github: GitHub | undefined): GitHub {
  if (github) return github;
  throw new ConnectorError('operator', 'This worker has no GitHub credentials.');
}

export function remoteOf(github: GitHub | undefined, repository: Repository): Remote {
  return repository.github
    ? forgeOf(github).remote(repository.github)
    : { url: repository.remote ?? '' };
}
