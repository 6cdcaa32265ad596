import { isTestPath } from '../coding/paths';

const OVERVIEW =
  /^(readme(\.\w+)?|package\.json|pyproject\.toml|go\.mod|cargo\.toml|pom\.xml|dockerfile|makefile)$/i;
const SOURCE = /\.([cm]?[jt]sx?|py|go|rs|java|kt|rb|php|cs|swift|c|cc|cpp|h|sql|sh|vue|svelte)$/i;
const GENERATED = /(^|\/)(node_modules|vendor|dist|build|third_party)\/|\.min\.|\.d\.ts$/i;
const SENSITIVE = /auth|login|session|secur|token|passw|account|pay|route|server|handler|main/i;

/** What a quick pass reads first: what describes the project, then likely trouble, then shallow files. */
export function preReadOrder(paths: string[]): string[] {
  const rank = (path: string): number => {
    if (OVERVIEW.test(path)) return 0;
    const kind = isTestPath(path) ? 300 : SENSITIVE.test(path) ? 100 : 200;
    return kind + Math.min(path.split('/').length, 99);
  };
  return paths
    .filter((path) => OVERVIEW.test(path) || (SOURCE.test(path) && !GENERATED.test(path)))
    .map((path) => ({ path, rank: rank(path) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
}
