import { loadRuntime } from '@rookery/runtime';
import { interruption } from '../interruption';

export async function serve(role: 'api' | 'worker'): Promise<void> {
  const runtime = await loadRuntime(role, process.env);
  const { logger } = runtime;
  const interrupted = interruption();
  try {
    const start =
      role === 'api'
        ? (await import('@rookery/api')).startApi
        : (await import('@rookery/worker')).startWorker;
    const service = await start(runtime);
    await Promise.race([interrupted, service.running ?? interrupted]);
    logger.info('Draining');
    await service.stop();
    logger.info('Stopped');
  } catch (err) {
    logger.fatal({ err }, `The ${role} cannot go on`);
    process.exit(1);
  }
}
