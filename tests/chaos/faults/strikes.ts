import type { Cluster } from '../cluster/cluster';
import type { Dice } from '../dice';
import type { Target } from '../jobs/job';
import type { Aims } from './aims';
import type { Saboteur } from './saboteur';

export interface Arsenal {
  cluster: Cluster;
  saboteur: Saboteur;
  aims: Aims;
  /** Those that come by often. */
  targets: Target[];
}

export interface Strike {
  name: string;
  /** The strikes of one lane take turns, and the two lanes overlap. */
  lane: 'workers' | 'servers';
  /** It falls at no chosen moment, on a process that others aim at. A short run leaves it out. */
  blind?: true;
  /** Resolves when its processes are back. */
  carryOut(arsenal: Arsenal, dice: Dice): Promise<void>;
}

const downMs = (dice: Dice): number => dice.between(0, 2000);

export const STRIKES: Strike[] = [
  {
    name: 'kill a worker',
    lane: 'workers',
    blind: true,
    carryOut: ({ saboteur, cluster }, dice) =>
      saboteur.restart(dice.pick(cluster.workers), downMs(dice)),
  },
  {
    name: 'pause a worker',
    lane: 'workers',
    blind: true,
    carryOut: ({ saboteur, cluster }, dice) =>
      saboteur.pause(dice.pick(cluster.workers), dice.between(1000, 8000)),
  },
  {
    name: 'kill a worker after an effect',
    lane: 'workers',
    carryOut: ({ aims, targets }, dice) =>
      aims.doneButNotRecorded(dice.pick(targets.filter(({ kind }) => kind === 'effect'))),
  },
  {
    name: 'kill a worker before an announcement',
    lane: 'workers',
    carryOut: ({ aims, targets }, dice) =>
      aims.decidedButNotAnnounced(dice.pick(targets.filter(({ kind }) => kind === 'announcement'))),
  },
  {
    name: 'freeze a worker until its retry runs',
    lane: 'workers',
    carryOut: ({ aims, targets }, dice) =>
      aims.wokenDuringItsRetry(
        dice.pick(targets.filter(({ readBack }) => readBack)),
        dice.pick(['before', 'after'] as const),
      ),
  },
  {
    name: 'kill an API',
    lane: 'servers',
    blind: true,
    carryOut: ({ saboteur, cluster }, dice) =>
      saboteur.restart(dice.pick(cluster.apis), downMs(dice)),
  },
  {
    // Some pauses outlast the relay's hold on the events that it has in hand.
    name: 'pause an API',
    lane: 'servers',
    blind: true,
    carryOut: ({ saboteur, cluster }, dice) =>
      saboteur.pause(dice.pick(cluster.apis), dice.between(4000, 20_000)),
  },
  {
    name: 'kill PostgreSQL',
    lane: 'servers',
    carryOut: ({ saboteur, cluster }, dice) => saboteur.restart(cluster.postgres, downMs(dice)),
  },
  {
    name: 'kill Temporal, and then both APIs',
    lane: 'servers',
    carryOut: ({ aims }) => aims.storedButNotStarted(),
  },
];
