import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { CHART, type Manifest, presetFlags, render, templateArgs } from './support/chart';
import { outputOf, runTool } from './support/tools';

const PRESETS = ['default', 'minimal', 'production'] as const;

test.each(PRESETS)('helm lint --strict passes the %s values', async (preset) => {
  const output = await outputOf('helm', ['lint', '--strict', CHART, ...presetFlags(preset)]);
  expect(output).toContain('0 chart(s) failed');
});

describe("Kubernetes' schemas", () => {
  async function validate(manifests: Manifest[]) {
    const folder = await mkdtemp(join(tmpdir(), 'rookery-test-'));
    try {
      const file = join(folder, 'manifests.yaml');
      const documents = manifests.map((manifest) => stringify(manifest, { version: '1.1' }));
      await writeFile(file, documents.join('---\n'));
      return await runTool('kubernetes-validate', ['--strict', file]);
    } finally {
      await rm(folder, { recursive: true });
    }
  }

  test('accept every preset, and the options that none of them uses', async () => {
    const rest = {
      image: { digest: `sha256:${'0'.repeat(64)}`, pullSecrets: ['registry'] },
      config: { coding: {} },
      temporal: { tls: { ca: { secretName: 'ca' }, clientCertificate: { secretName: 'client' } } },
      workers: { coding: { runtimeClassName: 'kata', autoscaling: { mode: 'cpu' } } },
      serviceAccount: { create: false, name: 'own' },
      priorityClassName: 'high',
      extraEnv: [{ name: 'NODE', valueFrom: { fieldRef: { fieldPath: 'spec.nodeName' } } }],
      extraVolumes: [{ name: 'ssh', secret: { secretName: 'ssh' } }],
      extraVolumeMounts: [{ name: 'ssh', mountPath: '/etc/rookery/ssh' }],
    };
    const releases = await Promise.all([...PRESETS.map((each) => render({}, each)), render(rest)]);
    // It only warns of a kind that it does not know. Those have tests of their own.
    const builtIn = releases
      .flatMap(({ manifests }) => manifests)
      .filter(({ apiVersion }) => !/^(keda\.sh|monitoring\.coreos\.com)\//.test(apiVersion));
    const distinct = [...new Map(builtIn.map((each) => [JSON.stringify(each), each])).values()];

    const { status, stdout } = await validate(distinct);
    const lines = stdout.trim().split('\n');
    expect(lines.filter((line) => !line.includes('passed for resource'))).toEqual([]);
    expect(lines).toHaveLength(distinct.length);
    expect(status).toBe(0);
  });

  test('refuse a misspelt field', async () => {
    const service = (await render()).get('Service', 'rookery-api');
    const { status, stdout } = await validate([{ ...service, spec: { selectors: {} } }]);
    expect(stdout).toContain('selectors');
    expect(status).toBe(1);
  });
});

test.each<[string, object]>([
  ['replicaCount', { replicaCount: 3 }],
  ['api.replicas', { api: { replicas: 'two' } }],
  ['image.repository', { image: { repository: '' } }],
  ['logLevel', { logLevel: 'loud' }],
  ['publicUrl', { publicUrl: 'http://rookery.co.test' }],
  ['temporal.address', { temporal: { address: 'https://temporal.co.test' } }],
  ['workers.main.terminationGracePeriodSeconds', main({ terminationGracePeriodSeconds: 10 })],
  ['workers.coding.tasksPerPod', { workers: { coding: { tasksPerPod: 51 } } }],
  ['workers.coding.autoscaling.mode', { workers: { coding: { autoscaling: { mode: 'keda' } } } }],
  ['workers.main.autoscaling.minReplicas', main({ autoscaling: { mode: 'cpu', minReplicas: 9 } })],
  [
    'workers.main.resources.requests.cpu',
    main({ autoscaling: { mode: 'cpu' }, resources: { requests: { cpu: null } } }),
  ],
  [
    'temporal.apiKey',
    { ...main({ autoscaling: { mode: 'keda' } }), temporal: { tls: { enabled: true } } },
  ],
  ['env.SLACK_BOT_TOKEN', { env: { SLACK_BOT_TOKEN: 'made-up' } }],
  ['env.PLANE_API_KEY', { env: { PLANE_API_KEY: 'made-up' } }],
  ['env.DAYTONA_API_KEY', { env: { DAYTONA_API_KEY: 'made-up' } }],
  ['api.env.PORT', { api: { env: { PORT: 8080 } } }],
  ['api.preStopSeconds', { api: { preStopSeconds: 40 } }],
  ['existingSecrets', { existingSecrets: [] }],
  ['metrics.port', { metrics: { port: 3978 } }],
  ['ingress.host', { ingress: { enabled: true } }],
  ['ingress.console.host', { ingress: { console: { enabled: true } } }],
  ['networkPolicy.egress.rules', { networkPolicy: { egress: { enabled: true } } }],
])('a bad %s is refused by name', async (name, values) => {
  const { status, stderr } = await runTool('helm', templateArgs(), JSON.stringify(values));
  // The schema's messages write a path with slashes.
  expect(stderr.replaceAll('/', '.')).toContain(name);
  expect(stderr).not.toContain('made-up');
  expect(status).toBe(1);
});

function main(values: object) {
  return { workers: { main: values } };
}
