export { keys, QUEUE_NAME } from './protocol.js';
export { QueueExecutor } from './queue-executor.js';
export { Refusals } from './refusals.js';
export { startWorker } from './worker.js';
