export { diskFiles } from './files/disk-files.js';
export { packagePath } from './files/package.js';
export { writeWhole } from './files/write-whole.js';
export * from './library.js';
export * from './node-host.js';
export * from './open-study.js';
export { highs } from './optimize/highs-thread.js';
export * from './report-file.js';
export { loadPluginFile } from './threads/plugin-file.js';
