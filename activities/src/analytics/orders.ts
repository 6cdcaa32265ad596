import {
  aboutLines,
  addressesOf,
  isListed,
  provesSender,
  TERMS,
  termsLines,
  thanksForFeedback,
} from '@rookery/rules';
import type {
  Actor,
  AnalyticsOrder,
  Answer,
  Envelope,
  Feedback,
  Instruction,
  Line,
} from '@rookery/schemas';
import type { AdminAct } from '@rookery/store';
import { OUTSIDER_REFUSAL } from '../chat/people';
import { ChannelChanges } from './channel-changes';
import type { AnalyticsDependencies } from './dependencies';

const ADMINS_ONLY: Line[] = [['Only an admin can do that. They are listed in rookery.yaml.']];

export interface OrderActivities {
  obeyAnalyticsOrder(envelope: Envelope, order: AnalyticsOrder): Promise<Line[]>;
  /** From the console, where the channel is named and is not where the order was given. */
  changeChannel(
    envelope: Envelope,
    change: Extract<Instruction, { verb: 'enable' | 'disable' }>,
  ): Promise<Answer>;
  recordFeedback(feedback: Feedback): Promise<Line>;
}

export function createOrderActivities(dependencies: AnalyticsDependencies): OrderActivities {
  const { policy, admins, store, people } = dependencies;
  const changes = new ChannelChanges(dependencies);

  async function whoSent({ place, sender }: Envelope | Feedback): Promise<Actor | undefined> {
    const actor = await people.identify(place, sender);
    return actor && (isListed(actor, admins) ? actor : people.linkToDirectory(actor));
  }

  function actOf({ key, at }: Envelope, actor: Actor | undefined): AdminAct | undefined {
    const admin = actor && addressesOf(actor).find((address) => admins.includes(address));
    return admin ? { key, at, admin, actor } : undefined;
  }

  async function chooseMail(actor: Actor, wanted: boolean): Promise<Line[]> {
    const addresses = addressesOf(actor);
    if (addresses.length === 0) return [['I do not know your address, so I send you no mail.']];
    for (const address of addresses) await store.reports.setWantsMail(address, wanted);
    return [
      [`Reports of the teams that you own will come ${wanted ? 'by mail too' : 'in chat only'}.`],
    ];
  }

  return {
    async obeyAnalyticsOrder(envelope, order) {
      const { place } = envelope;
      const actor = await whoSent(envelope);
      if (!actor) {
        // Whoever is in a channel that is read may know that, and nothing of the others.
        const here = order.verb === 'about' && (await store.channels.find(place));
        return here ? aboutLines([here], place, policy) : [[OUTSIDER_REFUSAL]];
      }
      if (order.verb === 'about') return aboutLines(await store.channels.list(), place, policy);
      if (order.verb === 'terms') return termsLines();
      if (!provesSender(place)) return [['An outgoing webhook cannot do that. Install the bot.']];
      if (order.verb === 'mail') return chooseMail(actor, order.wanted);

      const act = actOf(envelope, actor);
      if (!act) return ADMINS_ONLY;
      if (order.verb === 'enable') return (await changes.enable(place, order, act)).lines;
      if (order.verb === 'disable') return (await changes.disable(place, act)).lines;
      await store.channels.acceptTerms(TERMS.version, act);
      return [
        [`You have accepted version ${TERMS.version} of the terms, and I have recorded that.`],
        ...TERMS.clauses.map((clause) => [`• ${clause}`]),
      ];
    },

    async changeChannel(envelope, change) {
      const act = actOf(envelope, await whoSent(envelope));
      if (!act) return { lines: ADMINS_ONLY, refusal: 'forbidden' };
      return change.verb === 'enable'
        ? changes.enable(change.channel, change, act)
        : changes.disable(change.channel, act);
    },

    async recordFeedback(feedback) {
      const { number, verb: rule } = feedback.choice;
      const [actor, score] = await Promise.all([whoSent(feedback), store.scores.find(number)]);
      const { team, insights = [] } = score?.assessment ?? {};
      const owners = policy?.teams.find(({ name }) => name === team)?.owners ?? [];
      if (!team || !insights.some((insight) => insight.rule === rule))
        return ['That report is no longer kept.'];
      if (!actor || !isListed(actor, [...owners, ...admins]))
        return ["Only the team's owners can say that."];
      await store.tuning.vote(number, rule);
      return [thanksForFeedback(team)];
    },
  };
}
