import { render } from 'ink';
import type { Screen } from '../screen';
import { Countdown } from './countdown';
import { Dashboard } from './dashboard';

/** Ctrl+C is a key like any other. Whether there is a terminal has been decided already. */
const OPTIONS = { exitOnCtrlC: false, interactive: true };

export const inkScreen: Screen = {
  async announce(outset) {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const app = render(<Countdown outset={outset} onEnd={resolve} />, OPTIONS);
    const goesAhead = await promise;
    app.rerender(<Countdown outset={outset} />);
    app.unmount();
    await app.waitUntilExit();
    return goesAhead;
  },

  open(controls) {
    const options = { ...OPTIONS, alternateScreen: true };
    const app = render(<Dashboard controls={controls} />, options);
    return {
      show: (view) => app.rerender(<Dashboard controls={controls} view={view} />),
      async close() {
        app.unmount();
        await app.waitUntilExit();
      },
    };
  },
};
