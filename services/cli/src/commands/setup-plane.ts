import { InputError } from '@rookery/runtime';
import { isSafeUrl, trackerPolicySchema } from '@rookery/schemas';
import { stringify } from 'yaml';

const HOSTED = 'https://app.plane.so';

export function setupPlane(address: string, { json }: { json?: boolean }): void {
  const url = URL.parse(address.trim());
  const [, workspace, project] = /^\/([^/]+)\/projects\/([^/]+)/.exec(url?.pathname ?? '') ?? [];
  const { data } = trackerPolicySchema.safeParse({ workspace, project });
  if (!url || !data || !isSafeUrl(url.href))
    throw new InputError(`Expected an address like ${HOSTED}/WORKSPACE/projects/UUID/issues.`);

  const coding = { tracker: { workspace: data.workspace, project: data.project } };
  const apiUrl = url.origin === HOSTED ? undefined : url.origin;
  console.log(json ? JSON.stringify({ coding, apiUrl }, null, 2) : stringify({ coding }).trimEnd());
  console.error(
    [
      'Add that to rookery.yaml. Then set PLANE_API_KEY to a personal access token of a member of the project.',
      ...(apiUrl ? [`Set PLANE_API_URL=${apiUrl}`] : []),
      '"rookery doctor" shows which of its states tasks will pass through.',
    ].join('\n'),
  );
}
