import { backlogScripts } from '../samples/backlog';
import { node } from '../samples/node';
import { nodePlan } from '../samples/node-plan';
import { analyticsReply, type AnalyticsScripts } from './analytics-roles';
import { positionIn, type Position } from './position';
import { inOfferedTools } from './program-tools';
import { digestOf } from './prompt';
import { textOf, type MessagesRequest } from './request';
import { matches, type Script, type ScriptedReply, type StreamFault } from './script';

export const NAMING_STEP = 'branch-name';

const NO_SCRIPT =
  'This model is scripted and has no script for this task, so it changed nothing. ' +
  'Put ANTHROPIC_API_KEY in .env to use a real one.';
const NO_TURN = 'This model is scripted, and its script has nothing more for this step.';

export interface Decision extends Pick<Position, 'step' | 'occurrence' | 'turn'> {
  /** The text of the first user message. */
  task: string;
  reply: ScriptedReply;
  fault?: StreamFault;
}

/** Replies depend on the conversation alone. All it remembers is how often it broke a stream. */
export class ScriptedModel {
  readonly roles: AnalyticsScripts = {};
  private readonly scripts: Script[] = [
    { match: /login/i, ...node.scripts.bugFix },
    { match: /implement account removal/i, ...node.scripts.feature },
    ...nodePlan.scripts,
    ...backlogScripts,
  ];
  private readonly attempts = new Map<string, number>();

  add(script: Script): void {
    this.scripts.push(script);
  }

  decide(request: MessagesRequest): Decision {
    const task = textOf(request.messages.find(({ role }) => role === 'user')?.content);
    const inRole = analyticsReply(textOf(request.system), task, this.roles);
    if (inRole) return { task, occurrence: 1, turn: 1, ...inRole };

    const index = this.scripts.findLastIndex(({ match }) => matches(match, task));
    const script = this.scripts[index];
    if (request.tools.length === 0 && /branch name/i.test(textOf(request.system))) {
      return { task, step: NAMING_STEP, occurrence: 1, turn: 1, reply: { text: script?.slug } };
    }

    const position = positionIn(request.messages);
    const { step, occurrence, turn } = position;
    const reply = script ? replyAt(position, script, request) : { text: NO_SCRIPT };
    const fault = this.faultFor(reply, digestOf(task, `${index} ${step} ${occurrence} ${turn}`));
    return { task, step, occurrence, turn, reply, fault };
  }

  private faultFor({ stream, times = 1 }: ScriptedReply, turnKey: string): StreamFault | undefined {
    if (!stream) return undefined;
    const attempt = (this.attempts.get(turnKey) ?? 0) + 1;
    this.attempts.set(turnKey, attempt);
    return attempt <= times ? stream : undefined;
  }
}

function replyAt(position: Position, { steps }: Script, request: MessagesRequest): ScriptedReply {
  const { step, occurrence, turn, interrupted, ...seen } = position;
  if (interrupted.length > 0) return { tools: interrupted };
  const turns = steps[step];
  const next = (typeof turns === 'function' ? turns(occurrence) : turns)?.[turn - 1];
  const reply =
    typeof next === 'function' ? next({ ...seen, maxTokens: request.max_tokens }) : next;
  if (!reply?.tools) return reply ?? { text: NO_TURN };
  const offered = request.tools.map(({ name }) => name);
  return { ...reply, tools: reply.tools.map((call) => inOfferedTools(call, offered)) };
}
