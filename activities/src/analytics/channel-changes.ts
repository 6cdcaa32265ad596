import { ifRefused } from '@rookery/connectors/errors';
import { announcement, listOf, TERMS, termsLines } from '@rookery/rules';
import type { AnalyticsOrder, Answer, Line, Place } from '@rookery/schemas';
import type { AdminAct } from '@rookery/store';
import type { AnalyticsDependencies } from './dependencies';

const cannot = (...lines: Line[]): Answer => ({ lines, refusal: 'conflict' });

/** Turns channels on and off, and says so in them. */
export class ChannelChanges {
  constructor(private readonly dependencies: AnalyticsDependencies) {}

  async enable(
    where: Place,
    { team: named, mode }: Omit<Extract<AnalyticsOrder, { verb: 'enable' }>, 'verb'>,
    act: AdminAct,
  ): Promise<Answer> {
    const { policy, store, messenger } = this.dependencies;
    if (!policy) return cannot(['Analytics is not switched on. Add its teams to rookery.yaml.']);
    const place = await this.#channelAt(where);
    const names = policy.teams.map(({ name }) => name);
    const team = names.find((name) =>
      named ? name.toLowerCase() === named.toLowerCase() : names.length === 1,
    );
    if (!team) {
      return cannot([
        'Name a team, as in ',
        { bold: `analytics enable ${names[0]}` },
        `. The teams in rookery.yaml are ${listOf(names)}.`,
      ]);
    }
    if (!(await store.channels.hasAccepted(TERMS.version, act.admin))) {
      return cannot(['Accept the terms first, then ask again.'], ...termsLines());
    }
    const { name, isPublic } = await messenger.readable(place).describeChannel(place);
    if (!isPublic) return cannot(['I read only public channels, and this is not one.']);

    const before = await store.channels.find(place);
    const refined = policy.refineModel !== undefined;
    const isNews = before?.team !== team || before.mode !== mode || before.refined !== refined;
    if (isNews && !(await store.channels.disabledSince(place, act.at))) {
      // People are told first. If that cannot be done, nothing is read.
      const lines = announcement({ team, mode, admin: act.actor?.name ?? act.admin }, policy);
      await messenger.announce(place, lines, `announce:${act.key}`);
      const { platform, channel } = place;
      await store.channels.enable(
        { platform, channel, name, place, team, mode, refined },
        TERMS.version,
        act,
      );
    }
    const after = await store.channels.find(place);
    if (!after) return cannot([`${name} was turned off after you asked, so I do not read it.`]);
    const paused = after.paused
      ? ` Reading is paused, as the data of ${team} is to be deleted.`
      : '';
    return {
      lines: [[`Analytics is on in ${name}, for ${after.team}, in ${after.mode} mode.${paused}`]],
    };
  }

  async disable(where: Place, act: AdminAct): Promise<Answer> {
    const { store, messenger } = this.dependencies;
    const place = await this.#channelAt(where);
    if (!(await store.channels.disable(place, act))) return cannot(['I do not read this channel.']);
    const notice = `${act.actor?.name ?? act.admin} has turned off team analytics here. I no longer read this channel.`;
    // It is off all the same if the channel is gone, or the bot has been taken out of it.
    await messenger.say(place, [[notice]], `announce:${act.key}`).catch(ifRefused(undefined));
    return {
      lines: [
        ['Analytics is off. The open questions and unscored days of the channel are erased.'],
      ],
    };
  }

  /** It may have moved since the order was given. */
  #channelAt({ thread, ...place }: Place): Promise<Place> {
    return this.dependencies.store.moves.follow(place);
  }
}
