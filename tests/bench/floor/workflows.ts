import { condition, defineSignal, proxyActivities, setHandler } from '@temporalio/workflow';

const { post, nothing } = proxyActivities<{
  post(text: string): Promise<void>;
  nothing(): Promise<void>;
}>({ startToCloseTimeout: '1 minute' });

export function postCard(text: string): Promise<void> {
  return post(text);
}

export async function approval(): Promise<void> {
  let decided = false;
  setHandler(defineSignal('decide'), () => void (decided = true));
  for (let step = 0; step < 2; step++) await nothing();
  await condition(() => decided);
  for (let step = 0; step < 3; step++) await nothing();
}
