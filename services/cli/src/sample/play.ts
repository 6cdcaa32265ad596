import { InputError } from '@rookery/runtime';
import { AnalyticsSchedule, type Stack } from '../stack';
import { playAgents } from './agents';
import { playBacklog } from './backlog';
import { playRequests } from './requests';
import { playTasks } from './tasks';
import { enableRooms, playMonth } from './team-month';

/** Gives every page of the console something to show. It needs the sample policy. */
export async function playSample(stack: Stack, say: (message: string) => void): Promise<void> {
  const { simulator, simulated } = stack;
  if (Object.values(simulated).includes(false)) {
    throw new InputError(
      '--sample plays only against simulated services, and .env has credentials for a real one.',
    );
  }
  if (simulator.slack.channels().some(({ name }) => name === 'studio')) {
    return say('The sample has been played here before.');
  }

  say('Playing made-up requests, agents, a backlog and a month of chat. Some are meant to fail…');
  const schedule = new AnalyticsSchedule(stack);
  await schedule.pause();
  try {
    const rooms = await enableRooms(simulator);
    await Promise.all([
      playRequests(simulator),
      playTasks(simulator),
      playBacklog(stack),
      playMonth(simulator, rooms),
    ]);
    await playAgents(simulator);
    await schedule.run();
  } finally {
    await schedule.resume();
  }
}
