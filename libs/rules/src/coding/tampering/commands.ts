type Manifest = { scripts?: Record<string, unknown> } & Record<string, unknown>;

/** The scripts among these words, with their hooks, and those that they name in turn. */
export function scriptsReached(words: string[], scripts: Record<string, unknown>): string[] {
  const seen = new Set(words);
  const reached = new Set<string>();
  for (const word of seen) {
    for (const name of [`pre${word}`, word, `post${word}`]) {
      if (!Object.hasOwn(scripts, name)) continue;
      reached.add(name);
      for (const next of wordsIn([String(scripts[name])])) seen.add(next);
    }
  }
  return [...reached];
}

/** Each word as a path: from the root, from any folder entered, and as a Python module. */
export function pathsNamedIn(commands: string[]): Set<string> {
  const paths = commands.flatMap((command) => {
    const words = wordsIn([command]).map((word) => word.replace(/^\.\/|\/$/g, ''));
    const after = (flag: string) => words.filter((_, index) => words[index - 1] === flag);
    const files = [...words, ...after('-m').map((module) => module.replaceAll('.', '/'))];
    const folders = ['', ...after('cd').map((folder) => `${folder}/`)];
    return folders.flatMap((folder) => files.map((file) => folder + file));
  });
  return new Set(paths);
}

export function wordsIn(commands: string[]): string[] {
  return commands.flatMap((command) =>
    [...command.matchAll(/"([^"]*)"|'([^']*)'|[^\s"';&|()<>=]+/g)].flatMap(([word, ...quoted]) => {
      const inner = quoted.find(Boolean);
      return inner ? [inner, ...inner.split(/[\s;&|]+/)] : [word];
    }),
  );
}

export function parseManifest(text = ''): Manifest | undefined {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return undefined;
  }
}
