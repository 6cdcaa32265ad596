import { z } from 'zod';
import { address } from './fields';

export const consolePolicySchema = z
  .strictObject({
    approvers: z
      .array(address)
      .default([])
      .describe("People who may also ask, decide and steer, as far as each job's own rules allow."),
    viewers: z.array(address).default([]).describe('People who may read requests and tasks.'),
    everyoneViews: z
      .boolean()
      .default(false)
      .describe('Makes a viewer of everyone in the Microsoft tenant but its guests.'),
  })
  .describe('Who, besides the admins, may use the console and the REST API.');
