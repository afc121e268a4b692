import { Worker, type ResourceLimits } from 'node:worker_threads';

/**
 * Starts `NAME.worker.ts`, which lies beside the caller. Pass `import.meta.url` as `callerUrl`.
 * The build makes each such file an entry of its own, in the one folder that holds all chunks.
 */
export function startWorker(
  callerUrl: string,
  name: string,
  workerData?: unknown,
  resourceLimits?: ResourceLimits,
): Worker {
  const extension = callerUrl.endsWith('.ts') ? 'ts' : 'cjs';
  return new Worker(new URL(`${name}.worker.${extension}`, callerUrl), { workerData, resourceLimits });
}
