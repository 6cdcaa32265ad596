import { eventually } from '@rookery/cli/stack';
import type { Tab } from '../../support/console';

/** Headless Chromium shows no notification and plays no sound, so the page's calls for them are noted. */
const LISTEN = `
  window.heard = [];
  window.Notification = class extends EventTarget {
    static permission = 'granted';
    constructor(title) { super(); heard.push(title); }
  };
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (at) { heard.push('tone'); start.call(this, at); };`;

/** Turns notifications on, and waits until `source` has been read once: only what follows is news. */
export async function listen({ page }: Tab, source: RegExp) {
  await page.evaluate(LISTEN);
  const primed = page.waitForResponse(source);
  await page.getByLabel('Notify me, with sound').click();
  await primed;
  await page.evaluate('heard.length = 0');
  return (title: string) =>
    eventually(`"${title}", with sound`, async () => {
      const heard = await page.evaluate<string[]>('heard');
      return heard.includes(title) && heard.includes('tone');
    });
}
