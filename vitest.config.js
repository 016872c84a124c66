import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 120_000 },
});

export default defineConfig({
  test: {
    projects: [
      project('node', ['test/**/*.test.js'], ['test/browser/**', 'test/node/queue/**']),
      project('browser', ['test/browser/**/*.test.js']),
      project('queue', ['test/node/queue/**/*.test.js']),
    ],
  },
});
