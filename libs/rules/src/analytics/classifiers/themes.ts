import { wordList, type Sentence } from './prose';

/** A fixed vocabulary, so that storing a theme never stores anyone's words. */
export const THEMES = [
  'deploys',
  'incidents',
  'reviews',
  'access',
  'planning',
  'testing',
  'bugs',
  'infrastructure',
  'data',
  'security',
  'customers',
  'docs',
  'meetings',
] as const;

export type Theme = (typeof THEMES)[number];

// A word that is as common in another sense ("down", "issue", "plan", "call") is left out.
const KEYWORDS: Record<Theme, string> = {
  deploys: `deploy deploys deployed deploying deployment deployments redeploy release releases
    released releasing rollout rollback rollbacks hotfix canary staging`,
  incidents: `incident incidents outage outages downtime postmortem pager paged pagerduty oncall
    sev sev0 sev1 sev2 p0 p1 degraded alert alerts`,
  reviews: `review reviews reviewed reviewing reviewer reviewers pr prs lgtm ptal merge merged`,
  access: `access permission permissions credentials password passwords sso vpn mfa 2fa iam`,
  planning: `planning roadmap sprint sprints backlog milestone milestones estimate estimates
    deadline deadlines priority priorities prioritise prioritize okr okrs`,
  testing: `test tests testing flaky ci qa e2e coverage`,
  bugs: `bug bugs crash crashes crashed crashing regression regressions broken repro stacktrace`,
  infrastructure: `infra infrastructure kubernetes k8s cluster clusters terraform docker helm dns
    aws gcp azure server servers`,
  data: `database databases db migration migrations sql postgres mysql schema backfill etl`,
  security: `security vulnerability vulnerabilities cve phishing exploit pentest breach`,
  customers: `customer customers churn refund refunds escalation escalations`,
  docs: `doc docs documentation readme runbook runbooks wiki changelog`,
  meetings: `meeting meetings standup retro agenda calendar huddle reschedule`,
};

const themeOfWord = new Map(
  THEMES.flatMap((theme) => wordList(KEYWORDS[theme]).map((word) => [word, theme] as const)),
);

/** Each theme once, in order of first appearance. */
export function findThemes(sentences: readonly Sentence[]): Theme[] {
  const themes: Theme[] = [];
  for (const { words } of sentences) {
    for (const word of words) {
      const theme = themeOfWord.get(word);
      if (theme && !themes.includes(theme)) themes.push(theme);
    }
  }
  return themes;
}
