import { TASK_QUEUE } from '@rookery/schemas';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { CHART, type Manifest, type Release, render, selects } from './support/chart';
import { inCheckout } from './support/tools';

const chartFile = (name: string) => readFileSync(inCheckout(`${CHART}/files/${name}`), 'utf8');
const customIn = ({ manifests }: Release) =>
  manifests
    .filter(({ apiVersion }) => /^(keda\.sh|monitoring\.coreos\.com)\//.test(apiVersion))
    .map(({ apiVersion, kind }) => `${apiVersion} ${kind}`)
    .sort();

let production: Release;
beforeAll(async () => {
  production = await render({}, 'production');
});

test('a default install needs no operator', async () => {
  expect(customIn(await render())).toEqual([]);
  expect(customIn(production)).toEqual([
    'keda.sh/v1alpha1 ScaledObject',
    'keda.sh/v1alpha1 TriggerAuthentication',
    'monitoring.coreos.com/v1 PrometheusRule',
    'monitoring.coreos.com/v1 ServiceMonitor',
  ]);
});

test('KEDA scales the main pool on the queue that it polls, with its API key', () => {
  const name = 'rookery-worker-main';
  expect(production.names('Deployment')).toContain(name);
  expect(production.get('ScaledObject', name).spec).toEqual({
    scaleTargetRef: { name },
    minReplicaCount: 2,
    maxReplicaCount: 8,
    advanced: {
      horizontalPodAutoscalerConfig: {
        name,
        behavior: {
          scaleDown: {
            stabilizationWindowSeconds: 300,
            policies: [{ type: 'Pods', value: 1, periodSeconds: 120 }],
          },
        },
      },
    },
    triggers: [
      {
        type: 'temporal',
        // KEDA takes only strings here.
        metadata: {
          endpoint: 'rookery.example.tmprl.cloud:7233',
          namespace: 'rookery.example',
          taskQueue: TASK_QUEUE,
          queueTypes: 'workflow,activity',
          targetQueueSize: '20',
        },
        authenticationRef: { name },
      },
    ],
  });
  expect(production.names('HorizontalPodAutoscaler')).not.toContain(name);
  expect(production.get('TriggerAuthentication', name).spec).toEqual({
    secretTargetRef: [{ parameter: 'apiKey', name: 'rookery-temporal', key: 'api-key' }],
  });
});

test('KEDA gets the client certificate, or no authentication where there is none', async () => {
  const workers = { main: { autoscaling: { mode: 'keda' } } };
  const tls = { ca: { secretName: 'ca' }, clientCertificate: { secretName: 'client' } };
  const mutual = await render({ workers, temporal: { tls } });
  expect(mutual.all('TriggerAuthentication')[0].spec.secretTargetRef).toEqual([
    { parameter: 'ca', name: 'ca', key: 'ca.crt' },
    { parameter: 'cert', name: 'client', key: 'tls.crt' },
    { parameter: 'key', name: 'client', key: 'tls.key' },
  ]);

  const plain = await render({ workers });
  expect(customIn(plain)).toEqual(['keda.sh/v1alpha1 ScaledObject']);
  expect(plain.all('ScaledObject')[0].spec.triggers[0]).not.toHaveProperty('authenticationRef');
});

test("the ServiceMonitor reaches every Deployment's metrics port", () => {
  const { metadata, spec } = production.get('ServiceMonitor', 'rookery');
  expect(metadata.labels.release).toBe('prometheus');
  expect(spec.endpoints).toMatchObject([{ port: 'metrics', path: '/metrics', interval: '30s' }]);

  const services = production
    .all('Service')
    .filter((service) => selects(spec.selector.matchLabels, service));
  expect(services).toHaveLength(1);
  expect(services[0].metadata.labels[spec.jobLabel]).toBe('rookery');
  const { selector, ports } = services[0].spec;
  const { targetPort } = ports.find(({ name }: Manifest) => name === spec.endpoints[0].port);
  for (const name of production.names('Deployment')) {
    const pod = production.pod(name);
    expect(selects(selector, pod)).toBe(true);
    expect(pod.spec.containers[0].ports).toContainEqual({ name: targetPort, containerPort: 9464 });
  }
});

test('the alerts and the dashboard are those of the files', () => {
  const { metadata, spec } = production.get('PrometheusRule', 'rookery');
  expect(metadata.labels.release).toBe('prometheus');
  expect(spec).toEqual({ groups: parse(chartFile('alerts.yaml')).groups });
  expect(spec.groups[0].rules[0]).toHaveProperty('expr');

  const dashboard = production.get('ConfigMap', 'rookery-dashboard');
  expect(dashboard.metadata.labels.grafana_dashboard).toBe('1');
  expect(JSON.parse(dashboard.data['rookery.json'])).toEqual(
    JSON.parse(chartFile('dashboard.json')),
  );
});
