import { samplePolicy } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { teamsPolicy } from '../../support/analytics';
import { codingPolicy } from '../../support/coding';
import { useConsole } from '../../support/console';
import { useSystem } from '../../support/system';
import { HOSTILE_TEAM } from './hostile';

const { ada, abe, rita, max } = cast.people;

/** The parts share one stack, as starting it costs more than any of them. */
export function useRig() {
  const system = useSystem({
    policy: (sim) => ({
      ...codingPolicy({ api: {} }, { showThinking: true })(sim),
      membership: samplePolicy().membership,
      backlog: { scan: 'manual' },
      admins: [ada.email],
      fleet: {},
      console: { approvers: [abe.email, rita.email], viewers: [max.email] },
      analytics: {
        teams: [...teamsPolicy(['Alpha']), { name: HOSTILE_TEAM, owners: [ada.email] }],
      },
    }),
  });
  return useConsole(system);
}
