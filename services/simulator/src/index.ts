export type { ModelCall } from './anthropic/request-log';
export { tool, type Script, type Seen, type Steps, type Turn } from './anthropic/script';
export {
  daytonaOperations,
  githubOperations,
  graphOperations,
  planeOperations,
  webhookOperations,
} from './core/calls';
export type { ApiOperation, Call, Operation, WebhookOperation } from './core/calls';
export type { ChatEdit, ChatPost, Chatter, Posted, PostedMessage } from './core/chatter';
export type { ApiFault, FaultHandle, FaultRule, WebhookFault } from './core/faults';
export type { Delivery } from './core/webhooks';
export { cast, type Channel, type Person, type Team } from './directory/cast';
export { rookeryBot, type NewChannel, type NewPerson } from './directory/directory';
export type { Environment } from './environment';
export type {
  CheckRun,
  ChecksScript,
  CommitStatus,
  GitHubCredential,
  NewRepository,
  Pull,
  Repository,
} from './github';
export type { Invitation } from './graph/guests';
export type { Member, MembershipChange, Role } from './graph/rosters';
export type { ReceivedMail } from './mail';
export { samples, type Sample, type SampleScript } from './samples';
export { nodePlan, planScript, tick } from './samples/node-plan';
export { backlogTitles } from './samples/backlog';
export * from './samples/team-chat';
export { startSimulator, type Simulator, type SimulatorOptions } from './simulator';
export type { SlackCredential } from './slack/signing';
export type { SlackMessage, SlackModal } from './slack/workspace';
export type { TeamsMessage } from './teams/conversations';
export type { OutgoingWebhookCredential, TeamsCredential } from './teams/signing';
