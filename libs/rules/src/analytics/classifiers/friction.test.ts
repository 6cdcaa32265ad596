// Every line here is made up and model-labelled. They pin behaviour and measure nothing.
import { readFriction } from './friction';

it.each([
  'this is ridiculous, I already told you twice',
  'what a stupid idea',
  'wtf did you do to the build',
  'did you even read the ticket??',
  'stop wasting my time',
  'your code is garbage',
  "I'm sick of cleaning up after you",
  'Seriously? Still not fixed. How many times do I have to ask?',
])('finds friction in %j', (text) => {
  const { friction, confidence } = readFriction(text);
  expect(friction).toBe(true);
  expect(confidence).toBeGreaterThanOrEqual(0.5);
});

it.each([
  '',
  'thanks!',
  'lol',
  'haha nice one',
  'wow, congrats!!',
  'oh, good catch',
  'any update on the deploy',
  'why is ci red?',
  'who is on call this week?',
  'hey, are you still using staging?',
  "you're right, that's not needed",
  "no, I don't think so",
  'can you stop the worker and restart it',
  'kill the process and dump the heap',
  'abort the job, the master node is dead',
  'the garbage collector pauses for 2s',
  'we lazy load the chart',
  'worst case we roll back',
  'sorry, my mistake',
  'I disagree, a queue would be simpler',
  '> this is fucking stupid\nhappy to talk it through',
  '```\nFATAL: stupid useless shit\n```',
])('finds none in %j', (text) => {
  const { friction, confidence } = readFriction(text);
  expect(friction).toBe(false);
  expect(confidence).toBeLessThan(0.5);
});
