import { agentViews, attentionCard, headAndTail } from '@rookery/rules';
import { taskWorkflowId } from '@rookery/schemas';
import type { Needs } from './dependencies';
import { presentCrew } from './pull-request';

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

export function createCrewReportingActivities(
  dependencies: Needs<
    'fleet' | 'fleetPolicy' | 'tasks' | 'messenger' | 'effects' | 'github' | 'policy'
  >,
): CrewReportingActivities {
  const { fleet, fleetPolicy, tasks, messenger, policy } = dependencies;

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
      await presentCrew(dependencies, await tasks.get(number));
    },
  };
}
