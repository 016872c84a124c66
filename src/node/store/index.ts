export { Connection } from './connection.js';
export { MIGRATIONS } from './migrations.js';
export { openDatabase, withDatabase } from './open.js';
export type { Waiting } from './patience.js';
export { readDatabase } from './read.js';
export { SqliteRecorder } from './recorder.js';
export { deleteRuns, listRuns, readTrades, type RunSummary } from './runs.js';
export * from './stored.js';
