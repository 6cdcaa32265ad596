// What every npm script runs. It must work on Node 20 in a checkout where nothing is installed.
import { commands } from './launcher/commands.mjs';
import { ensureInstalled } from './launcher/install.mjs';
import { Failure, say } from './launcher/report.mjs';

const [name = '', ...args] = process.argv.slice(2);
const command = commands.get(name);

try {
  if (!command) throw new Failure(2, `Usage: run.mjs ${[...commands.keys()].join('|')} [ARGS]`);
  await ensureInstalled();
  await command(args);
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  if (error.message) say(error.message);
  process.exitCode = error.status;
}
