import {
  Activity,
  Bot,
  ChartLine,
  GitPullRequest,
  House,
  KeyRound,
  ListTodo,
  type LucideIcon,
  ScrollText,
  UserPlus,
} from 'lucide-react';
import type { ComponentType } from 'react';
import { TokensPage } from '../access/tokens-page';
import { AnalyticsPage } from '../analytics/analytics-page';
import type { Answer } from '../api/calls';
import { mayCall, type Me } from '../api/me';
import { AuditPage } from '../audit/audit-page';
import { BacklogPage } from '../backlog/backlog-page';
import { ItemPage } from '../backlog/item-page';
import { TaskPage } from '../coding/task-page';
import { TasksPage } from '../coding/tasks-page';
import { AgentPage } from '../fleet/agent-page';
import { FleetPage } from '../fleet/fleet-page';
import { RequestPage } from '../membership/request-page';
import { RequestsPage } from '../membership/requests-page';
import { OperationsPage } from '../operations/operations-page';
import { OverviewPage } from '../overview/overview-page';

/** An entry of the navigation, with its pages. */
export interface Area {
  path: string;
  label: string;
  icon: LucideIcon;
  page: ComponentType;
  /** At `path/<number>`. */
  itemPage?: ComponentType<{ number: number }>;
  /** Why the caller cannot use it, if so. */
  closed?: (me: Me) => string | undefined;
  count?: (overview: Answer<'getOverview'>) => number;
}

const needsJob = (job: 'membership' | 'coding' | 'backlog' | 'fleet' | 'analytics') => (me: Me) =>
  me[job] ? undefined : `This job is off. Add a "${job}" section to rookery.yaml to turn it on.`;
const needsAdmin = (route: 'listAudit' | 'listConnections') => (me: Me) =>
  mayCall(me, route) ? undefined : 'This page is for admins.';

export const AREAS: Area[] = [
  { path: '/', label: 'Overview', icon: House, page: OverviewPage },
  {
    path: '/requests',
    label: 'Requests',
    icon: UserPlus,
    page: RequestsPage,
    itemPage: RequestPage,
    closed: needsJob('membership'),
    count: ({ waitingForMe }) => waitingForMe.total,
  },
  {
    path: '/tasks',
    label: 'Coding runs',
    icon: GitPullRequest,
    page: TasksPage,
    itemPage: TaskPage,
    closed: needsJob('coding'),
    count: ({ runningTasks }) => runningTasks.total,
  },
  {
    path: '/backlog',
    label: 'Backlog',
    icon: ListTodo,
    page: BacklogPage,
    itemPage: ItemPage,
    closed: needsJob('backlog'),
  },
  {
    path: '/fleet',
    label: 'Fleet',
    icon: Bot,
    page: FleetPage,
    itemPage: AgentPage,
    closed: needsJob('fleet'),
    count: ({ waitingAgents }) => waitingAgents,
  },
  {
    path: '/analytics',
    label: 'Analytics',
    icon: ChartLine,
    page: AnalyticsPage,
    closed: needsJob('analytics'),
  },
  {
    path: '/audit',
    label: 'Audit log',
    icon: ScrollText,
    page: AuditPage,
    closed: needsAdmin('listAudit'),
  },
  {
    path: '/operations',
    label: 'Operations',
    icon: Activity,
    page: OperationsPage,
    closed: needsAdmin('listConnections'),
    count: ({ parkedEvents, failedEffects }) => parkedEvents + failedEffects,
  },
  { path: '/tokens', label: 'API tokens', icon: KeyRound, page: TokensPage },
];

/** The area that an address belongs to, and the number of the item that it names. */
export function locate(path: string): { area?: Area; number?: number } {
  const [, first, digits] = /^(\/[a-z]*)(?:\/([1-9]\d{0,8}))?\/?$/.exec(path) ?? [];
  const area = AREAS.find((area) => area.path === first && (!digits || area.itemPage));
  return { area, number: digits ? Number(digits) : undefined };
}
