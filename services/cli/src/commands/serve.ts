import { loadRuntime, serveMetrics } from '@rookery/runtime';
import type { Pool } from '@rookery/worker';
import { interruption } from '../interruption';

export async function serve(
  role: 'api' | 'worker',
  pools: Pool[] = ['main', 'coding'],
  checkoutQueue?: string,
): Promise<void> {
  const runtime = await loadRuntime(role, process.env);
  const { logger } = runtime;
  const interrupted = interruption();
  try {
    const service =
      role === 'api'
        ? await (await import('@rookery/api')).startApi(runtime)
        : await (await import('@rookery/worker')).startWorker(runtime, pools, checkoutQueue);
    const metrics = await serveMetrics(service, runtime);
    await Promise.race([interrupted, service.running ?? interrupted]);
    logger.info('Draining');
    await service.stop();
    metrics?.close();
    logger.info('Stopped');
  } catch (err) {
    logger.fatal({ err }, `The ${role} cannot go on`);
    process.exit(1);
  }
}
