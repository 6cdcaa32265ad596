import {
  aboutLines,
  addressesOf,
  announcement,
  isListed,
  listOf,
  TERMS,
  termsLines,
} from '@rookery/rules';
import type {
  Actor,
  AnalyticsOrder,
  AnalyticsPolicy,
  Envelope,
  Feedback,
  Line,
  Place,
} from '@rookery/schemas';
import type { AdminAct } from '@rookery/store';
import { OUTSIDER_REFUSAL } from '../chat/people';
import type { AnalyticsDependencies } from './dependencies';

type Enable = Extract<AnalyticsOrder, { verb: 'enable' }>;

export interface OrderActivities {
  obeyAnalyticsOrder(envelope: Envelope, order: AnalyticsOrder): Promise<Line[]>;
  recordFeedback(feedback: Feedback): Promise<Line>;
}

export function createOrderActivities(dependencies: AnalyticsDependencies): OrderActivities {
  const { policy, admins, store, people, messenger } = dependencies;

  async function whoSent({ place, sender }: Envelope | Feedback): Promise<Actor | undefined> {
    const actor = await people.identify(place, sender);
    return actor && (isListed(actor, admins) ? actor : people.linkToDirectory(actor));
  }

  async function enable(
    here: Place,
    order: Enable,
    act: AdminAct,
    on: AnalyticsPolicy,
  ): Promise<Line[]> {
    const only = on.teams.length === 1 && !order.team;
    const team = on.teams.find(({ name }) => only || name.toLowerCase() === order.team)?.name;
    if (!team) {
      const names = listOf(on.teams.map(({ name }) => name));
      return [
        ['Say ', { bold: 'analytics enable TEAM' }, `. The teams in rookery.yaml are ${names}.`],
      ];
    }
    if (!(await store.channels.hasAccepted(TERMS.version, act.admin))) {
      return [['Accept the terms first, then ask again.'], ...termsLines()];
    }
    if (here.responseOnly) return [['An outgoing webhook cannot read a channel. Install the bot.']];

    const { thread, ...place } = here;
    const { name, isPublic } = await messenger.platform(place).describeChannel(place);
    if (!isPublic) return [['I read only public channels, and this is not one.']];
    const { mode } = order;
    const before = await store.channels.find(place);
    if (before?.team !== team || before.mode !== mode) {
      // People are told first. If that cannot be done, nothing is read.
      const lines = announcement({ team, mode, admin: act.actor?.name ?? act.admin }, on);
      await messenger.announce(place, lines, `announce:${act.key}`);
      const { platform, channel } = place;
      await store.channels.enable(
        { platform, channel, name, place, team, mode },
        TERMS.version,
        act,
      );
    }
    const after = await store.channels.find(place);
    if (!after) return [['This channel was turned off after you asked, so I do not read it.']];
    const paused = after.paused
      ? ` Reading is paused, as the data of ${team} is to be deleted.`
      : '';
    return [[`Analytics is on here, for ${after.team}, in ${after.mode} mode.${paused}`]];
  }

  return {
    async obeyAnalyticsOrder(envelope, order) {
      const { key, at, place } = envelope;
      const actor = await whoSent(envelope);
      if (!actor) return [[OUTSIDER_REFUSAL]];
      if (order.verb === 'about') return aboutLines(await store.channels.list(), place, policy);
      if (order.verb === 'terms') return termsLines();
      if (order.verb === 'mail') {
        const addresses = addressesOf(actor);
        if (addresses.length === 0) return [['I do not know your address, so I send you no mail.']];
        for (const address of addresses) await store.reports.setWantsMail(address, order.wanted);
        return [
          [
            `Reports of the teams that you own will come ${order.wanted ? 'by mail too' : 'in chat only'}.`,
          ],
        ];
      }

      const admin = addressesOf(actor).find((address) => admins.includes(address));
      if (!admin) return [['Only an admin can do that. They are listed in rookery.yaml.']];
      const act = { key, at, admin, actor };
      if (order.verb === 'disable') {
        if (!(await store.channels.disable(place, act))) return [['I do not read this channel.']];
        const { thread, ...channel } = place;
        const notice = `${actor.name} has turned off team analytics here. I no longer read this channel.`;
        await messenger.say(channel, [[notice]], `announce:${key}`);
        return [['Analytics is off here. Its open questions and unscored days are erased.']];
      }
      if (!policy) return [['Analytics is not switched on. Add its teams to rookery.yaml.']];
      if (order.verb === 'enable') return enable(place, order, act, policy);
      await store.channels.acceptTerms(TERMS.version, act);
      return [
        [`You have accepted version ${TERMS.version} of the terms, and I have recorded that.`],
        ...termsLines().slice(1, -1),
      ];
    },

    async recordFeedback(feedback) {
      const { number, verb: rule } = feedback.choice;
      const [actor, score] = await Promise.all([whoSent(feedback), store.scores.find(number)]);
      const { team, insights = [] } = score?.assessment ?? {};
      const owners = policy?.teams.find(({ name }) => name === team)?.owners ?? [];
      if (!insights.some((insight) => insight.rule === rule))
        return ['That report is no longer kept.'];
      if (!actor || !isListed(actor, [...owners, ...admins])) {
        return ["Only the team's owners can say that."];
      }
      await store.tuning.vote(number, rule);
      return [`Thank you. From tonight it takes a little more for me to raise that with ${team}.`];
    },
  };
}
