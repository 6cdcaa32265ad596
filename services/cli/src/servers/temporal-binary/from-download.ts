import { readFromTarball, readFromZip } from './archives';
import { get } from './http';
import { urlUnder, type Source } from './source';

// Short, because a firewall that drops packets must not hold up the next source for long.
const patienceMs = 5_000;

/** Temporal's download service, which its SDKs use too: one request names an archive to fetch. */
export const fromDownload: Source = async (release, { environment, onProgress }) => {
  const lookup = urlUnder(
    environment.ROOKERY_TEMPORAL_DOWNLOAD_URL || 'https://temporal.download',
    `${release.artifact}/v${release.version}`,
    'ROOKERY_TEMPORAL_DOWNLOAD_URL',
  );
  lookup.searchParams.set('platform', process.platform);
  lookup.searchParams.set('arch', process.arch === 'x64' ? 'amd64' : process.arch);
  if (release.artifact === 'cli') lookup.searchParams.set('format', 'tar.gz');

  onProgress(`Fetching ${release.title} ${release.version} from ${lookup.host}`);
  const answer = await get(lookup, { patienceMs });
  const { archiveUrl, fileToExtract } = parseAnswer(answer.body.toString(), lookup);
  const archive = await get(archiveUrl, { patienceMs: 3 * patienceMs, onProgress });
  const read = archiveUrl.pathname.endsWith('.zip') ? readFromZip : readFromTarball;
  return read(archive.body, fileToExtract);
};

function parseAnswer(text: string, lookup: URL): { archiveUrl: URL; fileToExtract: string } {
  try {
    const { archiveUrl, fileToExtract } = JSON.parse(text) as Record<string, unknown>;
    if (typeof archiveUrl === 'string' && typeof fileToExtract === 'string') {
      return { archiveUrl: new URL(archiveUrl), fileToExtract };
    }
  } catch {
    // A proxy's sign-in page, most likely.
  }
  throw new Error(`the answer from ${lookup.host} names no archive`);
}
