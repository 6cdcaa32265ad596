import {
  isInside,
  mentionText,
  nameOf,
  namesMentioned,
  needsPermission,
  post,
  repositoryPath,
  somePaths,
  visibly,
} from '@rookery/rules';
import { digest } from '@rookery/runtime';
import type { AttentionOutcome, AttentionRequest, CodingTask } from '@rookery/schemas';
import type { ToolCall } from '../coding/agent/conversation';
import { claimFiles } from './claims';
import { type CrewCall, isCrewTool, MAX_REQUEST_LENGTH, readCrewCall } from './crew-tools';
import { type Needs, standingOf } from './dependencies';

/** Unwinds an agent's step, so that its workflow can do the waiting. */
export class Pause extends Error {
  constructor(
    /** Whether tool calls are left that have not run. */
    readonly isParked = false,
  ) {
    super('The agent must wait.');
  }
}

export interface Reply {
  output: string;
  isError: boolean;
}

export type DeskNeeds = Needs<'fleet' | 'fleetPolicy' | 'policy' | 'redact'>;

const refuse = (output: string): Reply => ({ output, isError: true });
const grant = (output: string): Reply => ({ output, isError: false });

/** Where one agent's tool calls are cleared, and its requests to the crew and to people are met. */
export class Desk {
  /** Its workspace lacks another's edit to a file that it wants, until the step is paused. */
  mustCatchUp = false;

  constructor(
    private readonly dependencies: DeskNeeds,
    private readonly task: CodingTask,
  ) {}

  /** Rookery's own reply to the call, or undefined if it may run. Throws `Pause`. */
  async clear(call: ToolCall): Promise<Reply | undefined> {
    const { agent } = await standingOf(this.dependencies, this.task);
    if (agent.suspended) throw new Pause(true);
    const key = digest(String(this.task.number), call.id, JSON.stringify([call.name, call.input]));
    if (isCrewTool(call.name)) {
      const request = readCrewCall(call.name, call.input);
      return request.name ? this.#answer(key, request) : refuse(request.fault);
    }

    const { allowCommands } = this.dependencies.fleetPolicy;
    const text = needsPermission(call, allowCommands, this.task.repository);
    if (text === undefined) return undefined;
    if (visibly(text).length > MAX_REQUEST_LENGTH)
      return refuse(`Not run: a person can be shown only ${MAX_REQUEST_LENGTH} characters of it.`);
    const { state, by = 'nobody', note = '' } = await this.#ask(key, { kind: 'permission', text });
    return state === 'allowed' ? undefined : refuse(`Not run: ${by} denied it. ${note}`.trim());
  }

  /** Why the agent cannot keep its changes to these files, if so. */
  async objectionTo(paths: string[]): Promise<string | undefined> {
    const { agent } = await standingOf(this.dependencies, this.task);
    const outside = paths.filter((path) => !isInside(agent.directory, path));
    if (outside.length > 0)
      return `Refused: you may change files only under ${agent.directory}/, and not ${somePaths(outside)}.`;

    const { heldBy, isBehind } = await claimFiles(this.dependencies, this.task, paths);
    if (heldBy.length === 0 && !isBehind) return undefined;
    this.mustCatchUp = true;
    const cause = heldBy.length > 0 ? `${heldBy.join(' and ')} held` : 'another agent has changed';
    return `Interrupted: ${cause} some of ${somePaths(paths)}. Rookery has had you wait for them, and has brought in the latest changes. Read the files again, then make the call again if you still need it.`;
  }

  async #answer(key: string, call: CrewCall): Promise<Reply> {
    switch (call.name) {
      case 'claim': {
        const paths = call.paths.map((path) => repositoryPath(path) ?? '');
        if (paths.includes('')) return refuse('Give paths from the root of the repository.');
        const objection = await this.objectionTo(paths);
        return objection ? refuse(objection) : grant('They are yours until your turn ends.');
      }
      case 'share':
        return this.#share(key, call);
      case 'ask': {
        const { by, note } = await this.#ask(key, { kind: 'question', text: call.question });
        return by ? grant(`${by} answers: ${note}`) : refuse('Nobody answered.');
      }
    }
  }

  async #share(key: string, call: CrewCall & { name: 'share' }): Promise<Reply> {
    const { fleet, redact } = this.dependencies;
    const { agent, crew } = await standingOf(this.dependencies, this.task);
    const [{ kind }, text] = [call, redact(call.text)];
    const entry = { key: key.slice(0, 8), kind, text, agent: agent.number, by: agent.name };
    await fleet.crews.update(this.task.repository, (now) =>
      post(now, { ...entry, at: Date.now() }),
    );

    const missed = new Set(namesMentioned(text));
    missed.delete(agent.name);
    for (const mate of missed.size > 0
      ? await fleet.roll.of(crew.members.map(({ task }) => task))
      : []) {
      if (!missed.has(nameOf(mate))) continue;
      const message = { key: `${key}:${mate.task.number}`, text: mentionText(agent.name, text) };
      if (await fleet.tasks.leaveIfRunning(mate.task, message)) missed.delete(nameOf(mate));
    }
    return grant(
      missed.size > 0
        ? `Shared, but no agent here is called ${[...missed].join(' or ')}.`
        : 'Shared.',
    );
  }

  async #ask(key: string, { kind, text }: AttentionRequest): Promise<AttentionOutcome> {
    const { fleet, redact } = this.dependencies;
    const { agent } = await standingOf(this.dependencies, this.task);
    const { outcome } = await fleet.attention.ask(key, {
      kind,
      text: redact(text),
      task: this.task.number,
      agentName: agent.name,
      repository: this.task.repository.name,
      askedAt: Date.now(),
    });
    if (outcome) return outcome;
    throw new Pause(true);
  }
}
