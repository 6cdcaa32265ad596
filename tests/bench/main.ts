// `npm run bench`. docs/performance.md gives the method.
import { Command, Option } from 'commander';
import { stringify } from 'yaml';
import { goalsFor } from './goals';
import { machine } from './harness';
import { type Figures, type PartName, parts } from './measure';

const all = Object.keys(parts) as PartName[];
const { quick, only, json } = new Command('npm run bench --')
  .description('Measures Rookery beside a bare program on the same servers.')
  .option('--quick', 'only the four ratios')
  .addOption(new Option('--only <part...>', 'only these parts').choices(all).conflicts('quick'))
  .option('--json', 'print one JSON document')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts<{ quick?: true; only?: PartName[]; json?: true }>();

const figures: Figures = {};
for (const name of only ?? (quick ? (['ratios'] as const) : all)) {
  Object.assign(figures, await parts[name]());
}

const goals = goalsFor(figures);
if (json) console.log(JSON.stringify({ machine, ...figures, goals }, null, 2));
else {
  console.log(stringify({ machine, ...figures }));
  console.table(goals);
}
