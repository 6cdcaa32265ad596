import { copyFile, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';

const WEIGHTS = 'libs/rules/src/analytics/classifiers/weights';

/** The classifiers' weights are bundled, so their data's licences and credit must travel with them. */
export async function writeCredits(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const notices = ["Rookery's classifiers hold weights that were fitted on other people's data.\n"];
  for (const file of (await readdir(WEIGHTS)).filter((name) => name.endsWith('.ts')).sort()) {
    const name = file.slice(0, -'.ts'.length);
    const credit = /\/\*!\n(.*?) \*\//s.exec(await readFile(`${WEIGHTS}/${file}`, 'utf8'))?.[1];
    if (!credit) throw new Error(`${WEIGHTS}/${file} credits no data.`);
    const licence = `LICENSE-${name}.txt`;
    await copyFile(`${WEIGHTS}/${licence}`, `${folder}/${licence}`);
    notices.push(`${name} (${licence})\n${credit.replace(/^ \*/gm, ' ')}`);
  }
  await writeFile(`${folder}/NOTICE.txt`, notices.join('\n'));
}

/** For each package that has a file among `bundled`. */
export async function copyLicences(bundled: string[], folder: string): Promise<void> {
  const roots = bundled.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  for (const root of new Set(roots)) {
    const licence = (await readdir(root)).find((name) => /^(un)?licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${root} is bundled, but has no licence file to ship with it.`);
    const name = root.replace(/.*node_modules\/@?/, '').replace('/', '-');
    await copyFile(`${root}/${licence}`, `${folder}/LICENSE-${name}.txt`);
  }
}
