import { ConnectorError, ifRefused } from '@rookery/connectors/errors';
import {
  type Edition,
  editionCard,
  editionReport,
  periodText,
  renderMail,
  renderText,
} from '@rookery/rules/analytics';
import { digest } from '@rookery/runtime';
import type { AnalyticsTeam, Place } from '@rookery/schemas';
import { log } from '@temporalio/activity';
import { type AnalyticsDependencies, teamNamed } from './dependencies';

const MAX_THREADS = 10;

export interface Delivery {
  owner: string;
  route: 'chat' | 'mail';
}

export interface DeliveringActivities {
  planDeliveries(number: number): Promise<Delivery[]>;
  deliverReport(number: number, delivery: Delivery): Promise<void>;
  finishReport(number: number, outcomes: (Delivery & { problem?: string })[]): Promise<void>;
}

export function createDeliveringActivities(
  dependencies: AnalyticsDependencies,
): DeliveringActivities {
  const { policy, store, audit, effects, messenger, mailer } = dependencies;

  async function editionOf(number: number): Promise<{ edition: Edition; team: AnalyticsTeam }> {
    const score = await store.scores.find(number);
    const pending = await store.erasure.pending();
    if (!score || pending.some(({ team }) => team === score.assessment.team)) {
      throw new ConnectorError('permanent', "The team's data has been deleted, or is about to be.");
    }
    const { team, period } = score.assessment;
    const threads: Edition['threads'] = [];
    for (const { place, ...thread } of await store.reports.stuckThreads(
      team,
      period,
      MAX_THREADS,
    )) {
      const link = place && messenger.readable(place).linkTo({ place, id: thread.thread });
      threads.push({ ...thread, link: await link?.catch(ifRefused(undefined)) });
    }
    const summary = await store.reports.summaryOf(number);
    return { edition: { ...score, summary, threads }, team: teamNamed(team, policy) };
  }

  /** On the first platform that knows them: those that the team is read on, then Slack. */
  async function privatePlaceOf(owner: string, team: string): Promise<Place> {
    const places = (await store.channels.list(team)).flatMap(({ place }) => place ?? []);
    for (const place of [...places, { platform: 'slack', channel: '' } as const]) {
      if (!messenger.reaches(place)) continue;
      const person = await messenger.platform(place).findByEmail(place, owner);
      if (person) return messenger.readable(place).directPlace(place, person.id);
    }
    throw new ConnectorError('permanent', 'No chat account has this address.');
  }

  return {
    async planDeliveries(number) {
      const score = await store.scores.find(number);
      const team = policy?.teams.find(({ name }) => name === score?.assessment.team);
      const deliveries: Delivery[] = [];
      for (const owner of new Set(team?.owners)) {
        deliveries.push({ owner, route: 'chat' });
        if (mailer && (await store.reports.wantsMail(owner)))
          deliveries.push({ owner, route: 'mail' });
      }
      return deliveries;
    },

    async deliverReport(number, { owner, route }) {
      const { edition, team } = await editionOf(number);
      if (!team.owners.includes(owner))
        throw new ConnectorError('permanent', 'No longer an owner.');
      const { kind, assessment } = edition;
      const key = `report:${digest(team.name, kind, assessment.period.from, owner, route)}`;
      if (route === 'chat') {
        return messenger.show(await privatePlaceOf(owner, team.name), editionCard(edition), key);
      }
      if (!mailer) throw new ConnectorError('operator', 'This worker has no SMTP_URL.');

      const plain = editionReport(edition, team);
      const report = { ...plain, footer: `${plain.footer} ${HOW_TO_OPT_OUT}` };
      const subject = `${report.title}, ${periodText(assessment.period)}`;
      const mail = { to: owner, subject, text: renderText(report), html: renderMail(report), key };
      await effects.once({
        key,
        kind: 'mail.send',
        perform: () => mailer.send(mail).then(() => null),
        // Mail cannot be read back. The report also goes by chat, so a rare loss beats a repeat.
        async readBack() {
          log.warn('A mail got no answer; it is not sent again', { key });
          return null;
        },
      });
    },

    async finishReport(number, deliveries) {
      const writtenBy = (await store.reports.summaryOf(number)) ? 'model' : 'rules';
      await audit.append({
        key: `analytics:report:${number}`,
        job: 'analytics',
        action: deliveries.some(({ problem }) => !problem) ? 'report-sent' : 'report-undelivered',
        requestNumber: number,
        details: { writtenBy, deliveries },
      });
      await store.reports.finish(number);
    },
  };
}

const HOW_TO_OPT_OUT = 'To get reports in chat only, mention Rookery with "analytics mail off".';
