import type { ApproverStanding, Sender } from '@rookery/schemas';
import { findStanding } from './activities';

/** For the console's "waiting for you". Only workers may ask Slack and Graph who is in a group. */
export function membershipStanding(sender: Sender): Promise<ApproverStanding | undefined> {
  return findStanding(sender);
}
