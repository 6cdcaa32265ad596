import type { BoardEntry, Crew } from '@rookery/schemas';
import { withMember } from './claims';

const KEPT: Record<BoardEntry['kind'], number> = { discovery: 25, decision: 25, log: 50 };

/** An agent that is restarted keeps its place and its claims. */
export function join(crew: Crew, agent: number, task: number): Crew {
  const earlier = crew.members.find((member) => member.agent === agent);
  if (earlier) return withMember(crew, earlier.task, { task, wants: [], mustYield: false });
  const member = { agent, task, holds: [], wants: [], landingsSeen: 0, arrivals: [] };
  return { ...crew, members: [...crew.members, member] };
}

/** The last to leave takes all that was shared with it. */
export function leave(crew: Crew, task: number): Crew | undefined {
  const members = crew.members.filter((member) => member.task !== task);
  return members.length > 0 ? { ...crew, members } : undefined;
}

/** Keeps the newest entries of each kind. */
export function post(crew: Crew, entry: BoardEntry): Crew {
  if (crew.board.some(({ key }) => key === entry.key)) return crew;
  const board = [...crew.board, entry];
  const trimmed = board.filter(({ kind }) => kind === entry.kind).slice(0, -KEPT[entry.kind]);
  return { ...crew, board: board.filter((each) => !trimmed.includes(each)) };
}
