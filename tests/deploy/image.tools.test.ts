import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { type Manifest, render } from './support/chart';
import { inCheckout, runTool } from './support/tools';

const read = (path: string) => readFileSync(inCheckout(path), 'utf8');
const dockerfile = read('Dockerfile');

test('hadolint finds nothing in the Dockerfile', async () => {
  const result = await runTool('hadolint', ['--failure-threshold=style', 'Dockerfile']);
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('the image has the Node that the tests run on, and the user that the chart names', async () => {
  const { node } = JSON.parse(read('package.json')).devDependencies;
  expect(dockerfile).toContain(`\nFROM node:${node}-bookworm-slim `);
  const { runAsUser, runAsGroup } = (await render()).pod('rookery-api').spec.securityContext;
  expect(dockerfile).toContain(`\nUSER ${runAsUser}:${runAsGroup}\n`);
  // The chart gives only arguments.
  expect(dockerfile).toMatch(/^ENTRYPOINT \[.*"rookery"\]$/m);
});

test("Compose and systemd run the chart's commands", async () => {
  const release = await render({ config: { coding: {} } });
  const commands = release
    .all('Deployment')
    .map(({ spec }) => spec.template.spec.containers[0].args.join(' '));

  const { services } = parse(read('deploy/compose.yaml'), { merge: true });
  const composed = Object.values<Manifest>(services)
    .filter(({ image }) => image === 'localhost/rookery')
    .map(({ command }) => command.join(' '));
  expect(composed.sort()).toEqual([...commands, 'migrate'].sort());

  const units = readdirSync(inCheckout('deploy/systemd')).map(
    (unit) => /^ExecStart=\S+ rookery (.+)$/m.exec(read(`deploy/systemd/${unit}`))?.[1],
  );
  expect(units.sort()).toEqual(commands.sort());
});
