import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { keys, QUEUE_NAME } from '../../../src/node/queue/index.js';
import {
  CLI,
  cli,
  cliJson,
  folderWith,
  launch,
  numbersOf,
  query,
  randomData,
  startCli,
  until,
  writeFiles,
} from '../../helpers.js';
import { freePort, PASSWORD, silentServer, startRedis, startWorker, untilPrinted } from './redis.js';

const slow = `
  export default {
    name: 'slow',
    resumable: true,
    allocate({ window, state }, { memory }) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
      state.level = memory * (state.level ?? 0) + window.column(0).at(-1);
      return state.level > 0 ? { A0: 1 } : { A1: 1 };
    },
  };`;
const base = { data: randomData(1, 420, 5), window: 20, costs: { bps: 10 } };
const files = {
  'slow.js': slow,
  'study.json': {
    ...base,
    strategies: [{ use: './slow.js', grid: { memory: [0.5, 0.7, 0.9] } }, 'wang', 'min-variance', 'tuned'],
  },
  'small.json': { ...base, strategies: ['cvar'], universes: { count: 3, assets: 3, blockLength: 5 } },
};
const startWithPlugin = (url, source = slow) => startWorker(url, { 'copy.js': source }, '--plugin', 'copy.js');
const localNumbers = async (study) => numbersOf(await cliJson(folderWith(files), 'run', study));
const hasCheckpoint = async (folder) =>
  (await query(join(folder, 'tailwalk.db'), 'SELECT 1 FROM tracks WHERE checkpoint IS NOT NULL')).length > 0;

test("series, selection and the user's estimator reach a worker", async () => {
  const tilt = `export default {
    name: 'tilt',
    estimate: ({ window, series }) => ({ mean: window.assets.map((asset) => series.score.latest(asset) / 100) }),
  };`;
  const { dates, assets, returns } = randomData(2, 420, 5);
  const series = { score: { dates, assets, values: returns, delay: 3 } };
  const strategies = [
    { use: 'mean-variance', estimator: { use: './tilt.js' }, select: [{ by: { series: 'score' }, top: 3 }] },
    { use: 'weights', params: { series: 'score' }, window: 0 },
  ];
  const study = { 'tilt.js': tilt, 'study.json': { ...base, series, strategies } };
  const { url } = await startRedis();
  await startWorker(url, { 'copy.js': tilt }, '--plugin', 'copy.js');
  const queued = await cliJson(folderWith(study), 'run', 'study.json', '--queue', url);
  expect(queued.strategies.map(({ fallbacks }) => fallbacks)).toEqual([0, 0]);
  expect(numbersOf(queued)).toBe(numbersOf(await cliJson(folderWith(study), 'run', 'study.json', '--workers', '2')));
});

test('market impact and capacity reach a worker, and a missing volume comes back as bad input', async () => {
  const studyWith = (last) => ({
    ...base,
    series: {
      volume: {
        dates: ['2001-01-02', '2005-01-03'],
        assets: base.data.assets,
        values: [Array(5).fill(1e6), Array(5).fill(last)],
      },
    },
    costs: { impact: { volume: 'volume' } },
    capacity: [1e4, 1e6],
    strategies: ['min-variance', 'tuned'],
  });
  const folder = folderWith({ 'good.json': studyWith(2e6), 'bad.json': studyWith(0) });
  const { url } = await startRedis();
  await startWorker(url);
  const queued = await cliJson(folder, 'run', 'good.json', '--queue', url);
  const local = await cliJson(folder, 'run', 'good.json', '--fresh');
  expect([numbersOf(queued), queued.capacity]).toEqual([numbersOf(local), local.capacity]);
  const { status, stderr } = await cli(folder, 'run', 'bad.json', '--queue', url);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Error: .*bad.json.*is traded on 2005-01-07/)]);
});

test("the user's measure and a tracked benchmark reach a worker", async () => {
  const measure = `import { defineMeasure, riskTerm, z } from 'tailwalk';
    const params = { confidence: z.number().default(0.5) };
    export default defineMeasure({ name: 'tail', params, term: (window, given) => riskTerm(window, { measure: 'cvar', ...given }) });`;
  const strategies = [
    { use: 'mean-risk', params: { measure: './tail.js', confidence: 0.9 } },
    { use: 'cvar', params: { confidence: 0.9 } },
    { use: 'track', constraints: { maxAssets: 2, riskLimits: [{ measure: './tail.js', max: 1 }] } },
  ];
  const study = { 'tail.js': measure, 'study.json': { ...base, benchmark: { column: 'A0' }, strategies } };
  const { url } = await startRedis();
  await startWorker(url, { 'copy.js': measure }, '--plugin', 'copy.js');
  const queued = await cliJson(folderWith(study), 'run', 'study.json', '--queue', url);
  expect(queued.strategies.map(({ fallbacks }) => fallbacks)).toEqual([0, 0, 0]);
  expect(queued.strategies[0].wealth).toEqual(queued.strategies[1].wealth);
  expect(numbersOf(queued)).toBe(numbersOf(await cliJson(folderWith(study), 'run', 'study.json', '--workers', '2')));
});

test('two workers, one killed in mid-run, give the numbers of a local run and leave nothing behind', async () => {
  const { url, client } = await startRedis();
  const [doomed] = await Promise.all([startWithPlugin(url), startWithPlugin(url)]);
  const folder = folderWith(files);
  const { output, done } = startCli(folder, 'run', 'study.json', '--queue', url, '--json', '--out', 'report.html');
  await until(() => output.stderr.includes('Testing'));
  // Each worker takes two jobs at most, so with three active the doomed one holds some.
  await until(async () => (await hasCheckpoint(folder)) && (await client.llen(`bull:${QUEUE_NAME}:active`)) >= 3);
  doomed.child.kill('SIGKILL');
  const { status, stdout, stderr } = await done;
  expect(status, stderr).toBe(0);
  expect(numbersOf(JSON.parse(stdout))).toBe(await localNumbers('study.json'));

  await until(async () => (await client.keys(`bull:${QUEUE_NAME}:*-*-*`)).length === 0);
  expect(await client.keys('tailwalk:*')).toEqual([]);
  const written = ['tailwalk.db', 'report.html'].map((file) => readFileSync(join(folder, file), 'latin1'));
  for (const text of [stdout, stderr, doomed.output.stderr, ...written]) expect(text.includes(PASSWORD)).toBe(false);
});

test('with no worker it says that it waits; its jobs hold no code, and the data go once', async () => {
  const { url, client } = await startRedis();
  const { output, done } = startCli(folderWith(files), 'run', 'study.json', '--queue', url, '--json');
  await until(() => output.stderr.includes('Waiting for a worker'));
  const queue = new Queue(QUEUE_NAME, { connection: client });
  const jobs = await queue.getWaiting();
  expect(jobs).toHaveLength(6);
  for (const { data } of jobs)
    expect(JSON.stringify(data) + Buffer.from(data.order, 'base64')).not.toMatch(/allocate|slow\.js|.{2000}/s);
  expect(await client.keys(keys.data('*'))).toHaveLength(1);

  await startWithPlugin(url);
  expect(numbersOf(JSON.parse((await done).stdout))).toBe(await localNumbers('study.json'));
});

test('a result that arrives twice is stored once', async () => {
  const { url, client } = await startRedis();
  const folder = folderWith(files);
  const { output, done } = startCli(folder, 'run', 'small.json', '--queue', url, '--json');
  await until(() => output.stderr.includes('Waiting for a worker'));
  // A job's id twice in the list is what a retry looks like when the first worker was slow, not dead.
  const waiting = `bull:${QUEUE_NAME}:wait`;
  const ids = await client.lrange(waiting, 0, -1);
  await client.del(waiting);
  await client.rpush(waiting, ...ids.flatMap((id) => [id, id]));
  await startWorker(url);
  expect(numbersOf(JSON.parse((await done).stdout))).toBe(await localNumbers('small.json'));
  expect(await query(join(folder, 'tailwalk.db'), 'SELECT count(*) AS periods FROM periods')).toEqual([
    { periods: 2 * 400 },
  ]);
});

test('a killed coordinator resumes', async () => {
  const { url } = await startRedis();
  await startWithPlugin(url);
  const folder = folderWith(files);
  const { child, output, done } = startCli(folder, 'run', 'study.json', '--queue', url);
  await until(async () => output.stderr.includes('Testing') && (await hasCheckpoint(folder)));
  child.kill('SIGKILL');
  await done;
  const resumed = await cliJson(folder, 'run', 'study.json', '--queue', url);
  expect(resumed.stderr).toContain('Resuming run 1');
  expect(numbersOf(resumed)).toBe(await localNumbers('study.json'));
});

describe('an unfit worker hands its jobs back', () => {
  test('and a fit one that comes later does them', async () => {
    const { url } = await startRedis();
    await startWorker(url);
    const run = startCli(folderWith(files), 'run', 'study.json', '--queue', url, '--json');
    await startWithPlugin(url, slow.replace('A1', 'A2'));
    await untilPrinted(run, 'Looking for another worker');
    await startWithPlugin(url);
    const { status, stdout, stderr } = await run.done;
    expect(status, stderr).toBe(0);
    expect(numbersOf(JSON.parse(stdout))).toBe(await localNumbers('study.json'));
  });

  // Each case waits ten seconds for a fit worker, so they run together.
  test('and with no other the run stops, says why, and stores no result for the strategy', async () => {
    const cases = {
      'was not given the plugin "slow"': (url) => startWorker(url),
      'another version of the plugin "slow"': (url) => startWithPlugin(url, slow.replace('A1', 'A2')),
      // Here it is the task that throws.
      'was changed while it was in use': async (url) =>
        writeFiles((await startWithPlugin(url)).folder, { 'copy.js': slow.replace('A1', 'A2') }),
    };
    const check = async ([words, start]) => {
      const { url } = await startRedis();
      await start(url);
      const folder = folderWith(files);
      const db = join(folder, 'runs.db');
      await expect(runStudy(join(folder, 'study.json'), { queue: url, db })).rejects.toMatchObject({
        name: 'InputError',
        code: 'JOB_REFUSED',
        message: expect.stringContaining(words),
      });
      const stored = 'SELECT DISTINCT status FROM strategies JOIN tracks t ON t.id = track_id WHERE position < 3';
      expect(await query(db, stored)).toEqual([{ status: 'unfinished' }]);
    };
    await Promise.all(Object.entries(cases).map(check));
  });

  test('if its machine fails them', async () => {
    const { url } = await startRedis();
    const hungry = `if (require('node:fs').existsSync(__dirname + '/full')) var size = 2 ** 52;
      module.exports = { name: 'hungry', allocate: () => new ArrayBuffer(size) && { A1: 1 } };`;
    const start = (more) => startWorker(url, { 'mine.cjs': hungry, ...more }, '--plugin', 'mine.cjs');
    await start({ full: '' });
    const folder = folderWith({ 'mine.cjs': hungry, 'study.json': { ...base, strategies: ['./mine.cjs'] } });
    const run = startCli(folder, 'run', 'study.json', '--queue', url, '--json');
    await untilPrinted(run, 'refused a job: The machine ran out of memory');
    await start();
    expect(JSON.parse((await run.done).stdout).strategies[0].rebalances[0].weights).toEqual([0, 1, 0, 0, 0]);
  });

  test('if they are from another version of the product', async () => {
    const { url, client } = await startRedis();
    const { output, done } = startCli(folderWith(files), 'run', 'small.json', '--queue', url);
    await until(() => output.stderr.includes('Waiting for a worker'));
    const [job] = await new Queue(QUEUE_NAME, { connection: client }).getWaiting();
    await job.updateData({ ...job.data, version: '0.0.1' });
    await startWorker(url);
    expect(await done).toMatchObject({ status: 0, stderr: expect.stringContaining('it is from tailwalk 0.0.1') });
  });
});

describe('a Redis that cannot be used is a clear error, without the password', () => {
  test.each([
    [
      'nothing listens',
      async () => `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`,
      1,
      'Cannot reach Redis at 127.0.0.1',
    ],
    [
      'it never answers',
      async () => `redis://:${PASSWORD}@127.0.0.1:${(await silentServer()).address().port}`,
      1,
      'no answer',
    ],
    [
      'the password is wrong',
      async () => (await startRedis()).url.replace(PASSWORD, `${PASSWORD}x`),
      2,
      'refused the login',
    ],
    ['it has no such database', async () => `${(await startRedis()).url}/99`, 2, 'refused the database number'],
    ['the URL is malformed', async () => `redis://:${PASSWORD}/x@127.0.0.1:${await freePort()}`, 2, 'must be a URL'],
  ])('%s', async (_, urlOf, expected, words) => {
    const url = await urlOf();
    for (const command of [['run', 'small.json'], ['worker']]) {
      const { status, stderr } = await cli(folderWith(files), ...command, '--queue', url);
      expect({ status, stderr }).toEqual({ status: expected, stderr: expect.stringContaining(words) });
      expect(stderr).not.toMatch(new RegExp(`${PASSWORD}|^\\s+at `, 'm'));
    }
  });
});

test('rediss:// works, with a certificate that is trusted and not without', async () => {
  const folder = folderWith(files);
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((file) => join(folder, file));
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
    { stdio: 'ignore' },
  );
  const tls = (port) => [
    '--port',
    '0',
    '--tls-port',
    port,
    '--tls-cert-file',
    certificate,
    '--tls-key-file',
    key,
    '--tls-auth-clients',
    'no',
  ];
  const url = (await startRedis(tls)).url.replace('redis:', 'rediss:');
  expect(await cli(folder, 'run', 'small.json', '--queue', url)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('certificate'),
  });

  const env = { ...process.env, NODE_EXTRA_CA_CERTS: certificate };
  const trusting = (...args) => launch(process.execPath, [CLI, ...args, '--queue', url], { cwd: folder, env });
  trusting('worker');
  expect(numbersOf(JSON.parse((await trusting('run', 'small.json', '--json').done).stdout))).toBe(
    await localNumbers('small.json'),
  );
});
