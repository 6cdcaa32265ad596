import { parsePolicy } from '@rookery/runtime';
import { coreEnvironment } from '@rookery/schemas';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { CHART, type Manifest, type Release, render, selects, variablesOf } from './support/chart';
import { inCheckout, outputOf } from './support/tools';

const read = (path: string) => readFileSync(inCheckout(path), 'utf8');
const pathsOf = ({ spec }: Manifest) =>
  spec.rules[0].http.paths.map(({ path, pathType }: Manifest) => `${pathType} ${path}`).sort();

let defaults: Release, minimal: Release, production: Release;
beforeAll(async () => {
  [defaults, minimal, production] = await Promise.all([
    render(),
    render({}, 'minimal'),
    render({}, 'production'),
  ]);
});

test("the default image is this version, and in nobody's registry", () => {
  const { version } = JSON.parse(read('package.json'));
  const images = defaults.pods.map(({ spec }) => spec.containers[0].image);
  expect(new Set(images)).toEqual(new Set([`localhost/rookery:${version}`]));
});

test('Rookery accepts the settings file of each preset, which is as it was written', () => {
  const files = [defaults, minimal, production].map(
    (release) => release.get('ConfigMap', 'rookery').data['rookery.yaml'],
  );
  for (const file of files) expect(parsePolicy(file, 'rookery.yaml').timezone).toBeTruthy();
  expect(parse(files[2])).toEqual(parse(read(`${CHART}/values-production.yaml`)).config);
});

test('a change of settings or secrets restarts every pod, and a change of scale none', async () => {
  const templates = ({ pods }: Release) => pods.slice(0, 2).map((pod) => JSON.stringify(pod));
  const unchanged = async (values: object) =>
    templates(await render(values)).filter((pod) => templates(defaults).includes(pod));
  expect(await unchanged({ config: { timezone: 'Asia/Tokyo' } })).toHaveLength(0);
  expect(await unchanged({ secretsRevision: 2 })).toHaveLength(0);
  expect(await unchanged({ api: { replicas: 5 } })).toHaveLength(2);
});

test('every pod is locked down', () => {
  for (const { spec } of [...defaults.pods, ...production.pods]) {
    expect(spec).toMatchObject({
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
    });
    expect(spec.containers[0].securityContext).toMatchObject({
      allowPrivilegeEscalation: false,
      readOnlyRootFilesystem: true,
      capabilities: { drop: ['ALL'] },
    });
  }
});

test('the coding pool comes with the job, and only it is opened up for the sandbox', async () => {
  expect(defaults.names('Deployment')).toEqual(['rookery-api', 'rookery-worker-main']);
  const isOpened = (pod: Manifest) => /Unconfined|Unmasked/.test(JSON.stringify(pod));
  const coding = production.pod('rookery-worker-coding');
  expect(production.pods.filter(isOpened)).toEqual([coding]);
  expect(coding.spec).toMatchObject({ hostUsers: false, terminationGracePeriodSeconds: 600 });
  expect(variablesOf(coding).ROOKERY_DRAIN_SECONDS).toBe('590');
  expect(coding.spec.volumes.at(-1).ephemeral.volumeClaimTemplate.spec.resources).toEqual({
    requests: { storage: '50Gi' },
  });

  const plain = await render({
    config: { coding: {} },
    image: { digest: `sha256:${'0'.repeat(64)}` },
    workers: { coding: { image: { repository: 'registry.co.test/agents', tag: 'go' } } },
  });
  expect(plain.pods.filter(isOpened)).toEqual([]);
  expect(plain.pod('rookery-worker-coding').spec.containers[0].image).toBe(
    'registry.co.test/agents:go',
  );
});

test("the Ingress has exactly the API's webhooks, and the console only by choice", async () => {
  const webhooks = ['webhooks', 'telegram'].flatMap((name) => {
    const source = read(`services/api/src/webhooks/${name}.controller.ts`);
    const [, prefix] = /@Controller\('(.+)'\)/.exec(source)!;
    return [...source.matchAll(/@Post\('(.+)'\)/g)].map(([, path]) => `Exact /${prefix}/${path}`);
  });
  const exposed = await render({ ingress: { enabled: true, host: 'hooks.co.test' } });
  expect(exposed.all('Ingress').map(pathsOf)).toEqual([webhooks.sort()]);

  expect(pathsOf(production.get('Ingress', 'rookery-console'))).toEqual(['Prefix /']);
  expect(variablesOf(production.pod('rookery-api')).ROOKERY_PUBLIC_URL).toBe(
    'https://rookery.internal.example.com',
  );
});

test('an autoscaler owns the number of replicas, and a single replica has no budget', () => {
  expect(production.all('Deployment').map(({ spec }) => spec.replicas)).toEqual([
    undefined,
    2,
    undefined,
  ]);
  expect(production.get('HorizontalPodAutoscaler', 'rookery-api').spec.scaleTargetRef.name).toBe(
    'rookery-api',
  );
  expect(minimal.all('PodDisruptionBudget')).toEqual([]);
});

test("each Deployment's selectors match its own pods and no others", () => {
  for (const name of production.names('Deployment')) {
    const pod = production.pod(name);
    const selectors = [
      production.get('Deployment', name).spec.selector,
      production.get('PodDisruptionBudget', name).spec.selector,
      production.get('NetworkPolicy', name).spec.podSelector,
      ...pod.spec.topologySpreadConstraints.map(({ labelSelector }: Manifest) => labelSelector),
    ];
    expect(selectors).toHaveLength(5);
    for (const { matchLabels } of selectors) {
      expect(production.pods.filter((each) => selects(matchLabels, each))).toEqual([pod]);
    }
  }
});

test("a worker takes only scrapes, and the API lets in the chart's test", () => {
  const rules = (name: string) => production.get('NetworkPolicy', name).spec.ingress;
  expect(rules('rookery-worker-coding')).toEqual([
    { ports: [{ port: 9464 }], from: [{ namespaceSelector: expect.anything() }] },
  ]);
  const { matchLabels } = rules('rookery-api')[1].from.at(-1).podSelector;
  expect(production.pods.filter((pod) => selects(matchLabels, pod))).toEqual(production.all('Pod'));
});

test('the hook needs nothing that a first install has yet to make', () => {
  const weight = ({ metadata }: Manifest) => Number(metadata.annotations['helm.sh/hook-weight']);
  const job = production.get('Job', 'rookery-migrate');
  const { serviceAccountName, volumes } = job.spec.template.spec;
  expect(job.metadata.annotations['helm.sh/hook']).toBe('pre-install,pre-upgrade');
  expect(serviceAccountName).toBeUndefined();
  expect(weight(production.get('ConfigMap', volumes[0].configMap.name))).toBeLessThan(weight(job));
  expect(weight(production.get('NetworkPolicy', 'rookery-migrate'))).toBeLessThan(weight(job));
});

test('certificates are mounted where variables that Rookery knows point', async () => {
  const release = await render({
    temporal: {
      apiKey: { secretName: 'cloud' },
      tls: {
        serverName: 'temporal.co.test',
        ca: { secretName: 'temporal-ca' },
        clientCertificate: { secretName: 'client' },
      },
    },
    database: { ca: { secretName: 'postgres', key: 'root.pem' } },
    env: { ROOKERY_RATE_LIMIT: 1_000_000 },
  });
  for (const pod of release.pods.slice(0, 3)) {
    const named = (list: Manifest[]) => list.find(({ name }) => name === 'tls')!;
    const { mountPath } = named(pod.spec.containers[0].volumeMounts);
    const files = new Map(
      named(pod.spec.volumes).projected.sources.map(({ secret: { name, items } }: Manifest) => [
        `${mountPath}/${items[0].path}`,
        `${name}/${items[0].key}`,
      ]),
    );
    const variables = Object.entries(variablesOf(pod));
    expect(
      Object.fromEntries(variables.map(([name, value]) => [name, files.get(value) ?? value])),
    ).toMatchObject({
      DATABASE_CA_CERT_PATH: 'postgres/root.pem',
      TEMPORAL_TLS: 'true',
      TEMPORAL_TLS_SERVER_NAME: 'temporal.co.test',
      TEMPORAL_TLS_SERVER_CA_CERT_PATH: 'temporal-ca/ca.crt',
      TEMPORAL_TLS_CLIENT_CERT_PATH: 'client/tls.crt',
      TEMPORAL_TLS_CLIENT_KEY_PATH: 'client/tls.key',
      TEMPORAL_API_KEY: { secretKeyRef: { name: 'cloud', key: 'api-key' } },
      ROOKERY_RATE_LIMIT: '1000000',
    });
    expect(variables.filter(([name]) => !(name in coreEnvironment.shape))).toEqual([]);
  }
});

test('the longest release name gives names that are valid and distinct', async () => {
  const { manifests } = await render({}, 'production', 'a'.repeat(53));
  for (const { metadata } of manifests) expect(metadata.name.length).toBeLessThanOrEqual(63);
  const ids = manifests.map(({ kind, metadata }) => `${kind}/${metadata.name}`);
  expect(new Set(ids).size).toBe(ids.length);
});

test('an agent program with no image of its own is warned of', async () => {
  const notes = (agent: string, image = {}) =>
    outputOf(
      'helm',
      ['install', 'rookery', CHART, '--dry-run=client', '--values=-'],
      JSON.stringify({
        config: { coding: { repositories: [{ name: 'api', agent }] } },
        workers: { coding: { image } },
      }),
    );
  expect(await notes('claude')).toContain('image does not hold claude.');
  expect(await notes('claude', { tag: 'agents' })).not.toContain('does not hold');
  expect(await notes('built-in')).not.toContain('does not hold');
});
