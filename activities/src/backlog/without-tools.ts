import type { Supervisor } from '../coding/agent/agent';
import { failAll } from '../coding/agent/toolbox';

const REFUSAL = 'Not run: this step has no tools. Answer from the files that you were given.';

/** The tools stay declared, since the next step goes on in the same conversation. */
export const WITHOUT_TOOLS: Supervisor = {
  wasParked: false,
  bulletins: async () => [],
  oversee: (toolbox) => ({
    outputShown: toolbox.outputShown,
    folder: toolbox.folder,
    outfit: () => toolbox.outfit(),
    rest: () => toolbox.rest(),
    async *use(calls) {
      yield failAll(calls, REFUSAL);
    },
  }),
};
