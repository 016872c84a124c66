import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { folderWith, numbersOf, randomData, until, writeFiles } from '../../helpers.js';
import { PASSWORD, startRedis, startWorker, untilPrinted } from './redis.js';

const study = { data: randomData(1, 60, 3), window: 20, strategies: ['cvar'] };

/** It makes no decision until a file named "go" is beside it. */
const waiting = `
  import { existsSync } from 'node:fs';
  export default {
    name: 'waiting',
    async allocate() {
      if (!existsSync(new URL('go', import.meta.url))) console.log('In hand');
      while (!existsSync(new URL('go', import.meta.url))) await new Promise((go) => setTimeout(go, 20));
      return { A0: 1 };
    },
  };`;

function startRun(source, queue) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const notices = [];
  const onEvent = (event) => event.type === 'notice' && notices.push(event.message);
  const outcome = runStudy(source, { queue, onEvent, signal: stop.signal }).catch((error) => error);
  let hasEnded = false;
  outcome.then(() => (hasEnded = true));
  return { outcome, untilTold: (words) => until(() => hasEnded || notices.join().includes(words)) };
}

async function withJobInHand() {
  const redis = await startRedis();
  const worker = await startWorker(redis.url, { 'waiting.js': waiting }, '--plugin', 'waiting.js');
  const folder = folderWith({ 'waiting.js': waiting, go: '' });
  const source = { ...study, strategies: [join(folder, 'waiting.js')], timeout: 100 };
  const run = startRun(source, redis.url);
  await untilPrinted(worker, 'In hand');
  return { redis, worker, source, run, go: () => writeFiles(worker.folder, { go: '' }) };
}

test('a run outlasts a Redis that is full for a while', async () => {
  const { redis, worker, source, run, go } = await withJobInHand();
  await redis.client.config('SET', 'maxmemory', '1');
  go();
  await Promise.all([run.untilTold('out of memory'), untilPrinted(worker, 'out of memory')]);
  await redis.client.config('SET', 'maxmemory', '0');
  expect(await run.outcome).not.toBeInstanceOf(Error);
  expect(numbersOf(await run.outcome)).toBe(numbersOf(await runStudy(source)));
});

// Each case takes 20 seconds, so they run together.
test('a Redis that keeps refusing ends the run with the cause and the cure', async () => {
  const cases = [
    ['QUEUE_FAILED', /out of memory\. Raise its maxmemory/, (client) => client.config('SET', 'maxmemory', '1')],
    ['QUEUE_FAILED', /too few replicas/, (client) => client.config('SET', 'min-replicas-to-write', '1')],
    [
      'QUEUE_REFUSED',
      /NOPERM.*Allow it/,
      (client) => client.acl('SETUSER', 'default', '-blpop').then(() => client.client('KILL', 'TYPE', 'normal')),
    ],
    [
      'QUEUE_REFUSED',
      /refused the login\. Check/,
      (client) => client.config('SET', 'requirepass', 'another').then(() => client.client('KILL', 'TYPE', 'normal')),
    ],
  ];
  const check = async ([code, words, spoil]) => {
    const { url, client } = await startRedis();
    const run = startRun(study, url);
    await run.untilTold('Waiting for a worker');
    await spoil(client);
    const error = await run.outcome;
    expect({ code: error.code, message: error.message }).toEqual({ code, message: expect.stringMatching(words) });
    expect(error.message).not.toContain(PASSWORD);
  };
  await Promise.all(cases.map(check));
});

test('a stopped worker gives up on a Redis that then goes', async () => {
  const { redis, worker, go } = await withJobInHand();
  worker.child.kill('SIGINT');
  await untilPrinted(worker, 'Stopping once');
  redis.child.kill('SIGKILL');
  go();
  expect(await worker.done).toMatchObject({ status: 0, stderr: expect.stringContaining('Stopping without it') });
});

test.each(['rediss', 'REDISS'])('%s:// begins with TLS, and sends the name of the server', async (scheme) => {
  const names = [];
  const server = createServer({ SNICallback: (name, done) => done(new Error(`Seen: ${names.push(name)}`)) });
  await new Promise((listening) => server.listen(0, 'localhost', listening));
  onTestFinished(() => void server.close());
  const queue = `${scheme}://localhost:${server.address().port}`;
  await expect(runStudy(study, { queue })).rejects.toMatchObject({ code: 'QUEUE_UNREACHABLE' });
  expect(names).toEqual(['localhost']);
});
