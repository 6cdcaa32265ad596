import type { Feedback } from '@rookery/schemas';
import { whisper } from '../chat/activities';
import { recordFeedback } from './activities';

/** "Not useful", pressed on a report. */
export async function analyticsFeedback(feedback: Feedback): Promise<void> {
  await whisper(feedback, [await recordFeedback(feedback)]);
}
