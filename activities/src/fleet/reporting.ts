import {
  agentViews,
  attentionCard,
  crewPullBody,
  crewShortfalls,
  headAndTail,
} from '@rookery/rules';
import { type CodingTask, type Crew, taskWorkflowId } from '@rookery/schemas';
import { forgeOf } from '../coding/dependencies';
import { planOf } from '../coding/workbench';
import type { Needs } from './dependencies';

export interface CrewReportingActivities {
  /** Posts the agent's request in its thread, or brings that card up to date. */
  showAttention(number: number): Promise<void>;
  /** Tells the thread what an interactive agent has answered. */
  reportTurn(number: number, turn: number): Promise<void>;
  /** Tells the thread, once for each step, that the agent waits for the files of a suspended one. */
  reportHoldUp(number: number, step: number): Promise<void>;
  /** Opens the crew's pull request unless one is open, and brings its text up to date. */
  presentCrew(number: number): Promise<void>;
}

/** Brings the text of the crew's pull request up to date, if one is open. */
export async function describeCrew(
  { fleet, github }: Needs<'fleet' | 'github'>,
  { repository }: CodingTask,
  first: Crew,
): Promise<void> {
  const repo = repository.github;
  const pull = repo ? await forgeOf(github).findPull(repo, first.branch) : undefined;
  if (!repo || pull?.state !== 'open') return;
  // Looking again stops a slow writer from leaving an old text on top.
  let crew: Crew | undefined = first;
  for (let shown = -1; crew?.branch === first.branch && crew.landings.length > shown;) {
    await forgeOf(github).updatePull(repo, pull.number, { body: crewPullBody(crew) });
    shown = crew.landings.length;
    crew = await fleet.crews.on(repository);
  }
}

export function createCrewReportingActivities({
  fleet,
  fleetPolicy,
  tasks,
  messenger,
  effects,
  github,
  policy,
}: Needs<
  'fleet' | 'fleetPolicy' | 'tasks' | 'messenger' | 'effects' | 'github' | 'policy'
>): CrewReportingActivities {
  /** A crew can outlast its pull request, and later commits then need another. */
  async function pullFor(task: CodingTask, repo: string, crew: Crew): Promise<CodingTask['pull']> {
    const forge = forgeOf(github);
    const latest = await forge.findPull(repo, crew.branch);
    if (latest?.state === 'open') return latest;
    if (latest?.headSha === crew.landings.at(-1)?.commit) return undefined;
    const pull = await effects.once({
      key: `fleet:${repo}:${crew.branch}:pull-after:${latest?.number ?? 0}`,
      kind: 'github.createPull',
      perform: () =>
        forge.createPull(repo, {
          head: crew.branch,
          base: planOf(task).baseBranch,
          title:
            crew.landings.findLast((each) => each.task === task.number)?.subject ?? crew.branch,
          body: crewPullBody(crew),
          draft: crewShortfalls(crew).length > 0,
        }),
      // GitHub refuses a second one for the branch, and that refusal is read as "adopt it".
      readBack: async () => undefined,
    });
    await forge.addLabels(repo, pull.number, policy.labels);
    return pull;
  }

  return {
    async showAttention(number) {
      const asked = await fleet.attention.find(number);
      const origin = asked && (await tasks.get(asked.task)).origin;
      if (!origin || !asked) return;
      await messenger.keepCurrent(`fleet:attention:${asked.number}`, {
        place: () => origin,
        remember: (card) => fleet.attention.update(asked.number, () => ({ card })),
        async read() {
          const now = (await fleet.attention.find(asked.number)) ?? asked;
          return { ref: now.card, card: attentionCard(now) };
        },
      });
    },

    async reportTurn(number, turn) {
      const { origin, answer = '', pull } = await tasks.get(number);
      const agent = await fleet.agents.workingAs(number);
      if (!origin || !agent) return;
      const lines = [
        [{ bold: `${agent.name}:` }, ` ${headAndTail(answer, 2500, () => '…')}`],
        ...(pull ? [[{ link: pull.url, label: `Pull request #${pull.number}` }]] : []),
      ];
      await messenger.say(origin, lines, `${taskWorkflowId(number)}:turn:${turn}`);
    },

    async reportHoldUp(number, step) {
      const { origin, repository } = await tasks.get(number);
      const crew = await fleet.crews.on(repository);
      if (!origin || !crew) return;
      const members = await fleet.roll.of(crew.members.map(({ task }) => task));
      const views = agentViews(members, [crew], { fleet: fleetPolicy, coding: policy });
      const agent = views.find(({ task }) => task === number);
      if (agent?.status !== 'blocked') return;
      const line = [{ bold: `${agent.name}:` }, ` ${agent.detail}. Resume or kill the holder.`];
      await messenger.say(origin, [line], `${taskWorkflowId(number)}:held-up:${step}`);
    },

    async presentCrew(number) {
      const task = await tasks.get(number);
      const repo = task.repository.github;
      const crew = await fleet.crews.on(task.repository);
      if (!repo || !crew || !task.pushed) return;
      const pull = await pullFor(task, repo, crew);
      if (!pull) return;
      await tasks.update(number, () => ({
        pull: { number: pull.number, url: pull.url, draft: pull.draft },
      }));
      await describeCrew({ fleet, github }, task, crew);
    },
  };
}
