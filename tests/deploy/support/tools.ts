import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export const inCheckout = (path: string) => join(import.meta.dirname, '../../..', path);

export const toolsDir = join(
  process.env.ROOKERY_CACHE_DIR || join(homedir(), '.cache/rookery'),
  'tools',
);

// No HOME and no KUBECONFIG, so that Helm knows of no cluster.
const env = { PATH: [join(toolsDir, 'venv/bin'), process.env.PATH, toolsDir].join(delimiter) };

/** Runs a tool from deploy/tools.sh. One that is missing rejects; any exit status resolves. */
export function runTool(tool: string, args: string[], input = '') {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve, reject) => {
    const child = execFile(tool, args, { env, cwd: inCheckout('.') }, (error, stdout, stderr) => {
      const status = error ? error.code : 0;
      if (typeof status === 'number') resolve({ status, stdout, stderr });
      else reject(new Error(`Cannot run ${tool}. deploy/tools.sh gets it.`, { cause: error }));
    });
    child.stdin!.on('error', () => undefined); // A tool need not read its input.
    child.stdin!.end(input);
  });
}

export async function outputOf(tool: string, args: string[], input?: string) {
  const { status, stdout, stderr } = await runTool(tool, args, input);
  if (status !== 0) throw new Error(`${tool} ended with status ${status}:\n${stdout}${stderr}`);
  return stdout;
}
