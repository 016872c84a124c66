import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runStudy } from '../../src/index.js';
import { folderWith, randomData, until, writeFiles } from '../helpers.js';

const base = { data: randomData(1, 16, 3), window: 10 };
const studyIn = (files, strategies) => folderWith({ ...files, 'study.json': { ...base, strategies } });

describe('a plugin that is not resumable', () => {
  const waitsFor = (name, more = '') => `import { existsSync, writeFileSync } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    export default { name: '${name}', ${more} async allocate() {
      writeFileSync(__dirname + '/started', '');
      while (!existsSync(__dirname + '/go')) await sleep(20);
      return [1, 0, 0];
    } };`;
  const notice = 'Not resumable, so a break means starting again from the first date: plain.';

  test('is named on a break and on resuming, and not in a short run', async () => {
    const files = { 'plain.js': waitsFor('plain'), 'saved.js': waitsFor('saved', 'resumable: true,') };
    const folder = studyIn(files, ['./plain.js', './saved.js']);
    const noticesOf = async (signal) => {
      const notices = [];
      const onEvent = ({ message }) => message?.startsWith('Not resumable') && notices.push(message);
      const options = { db: join(folder, 'runs.db'), signal, onEvent, workers: 1 };
      await runStudy(join(folder, 'study.json'), options).catch((error) => expect(error).toBe(signal?.reason));
      return notices;
    };
    const stop = new AbortController();
    const broken = noticesOf(stop.signal);
    await until(() => existsSync(join(folder, 'started')));
    stop.abort();
    expect(await broken).toEqual([notice]);
    writeFiles(folder, { go: '' });
    expect(await noticesOf()).toEqual([notice]);
    expect(await noticesOf()).toEqual([]);
  });

  test('is named, with the remedy, once its walk turns out to be long', async () => {
    const source = "export default { name: 'slow', allocate: () => new Promise(() => {}) };";
    const folder = studyIn({ 'slow.js': source }, ['./slow.js']);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
    onTestFinished(() => vi.useRealTimers());
    const stop = new AbortController();
    const onEvent = ({ message = '' }) => {
      if (message.startsWith('Testing')) setImmediate(() => vi.advanceTimersByTime(10_000));
      if (message.startsWith('Not resumable')) stop.abort(new Error(message));
    };
    const options = { db: join(folder, 'runs.db'), signal: stop.signal, onEvent, workers: 1 };
    await expect(runStudy(join(folder, 'study.json'), options)).rejects.toThrow(/: slow\. If .* "resumable: true"\.$/);
  });
});
