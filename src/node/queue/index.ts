export { keys, QUEUE_NAME } from './protocol.js';
export { Refusals } from './refusals.js';
