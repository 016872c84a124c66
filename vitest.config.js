import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { bundledSource } from './test/bundle.js';

const files = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith('.test.js'))
  .map((file) => `test/${file.replaceAll('\\', '/')}`);

/** A mocked module reaches only the modules that load after it, so a file that mocks one needs a process of its own. */
function projectOf(file) {
  if (file.startsWith('test/browser/')) return 'browser';
  if (file.startsWith('test/node/queue/')) return 'queue';
  return readFileSync(file, 'utf8').includes('vi.mock(') ? 'node-mocked' : 'node';
}

const project = (name) => ({
  plugins: name === 'node' ? [bundledSource()] : [],
  test: {
    name,
    include: files.filter((file) => projectOf(file) === name),
    // Files share a process, so that the source is loaded once. Threads cannot change their working directory.
    pool: 'forks',
    isolate: name === 'node-mocked',
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({ test: { projects: ['node', 'node-mocked', 'browser', 'queue'].map(project) } });
