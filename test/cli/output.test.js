import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, launch, query, randomData, startCli } from '../helpers.js';

const files = {
  'study.json': { data: randomData(1, 60, 3), window: 10, strategies: ['./mine.cjs'] },
  'mine.cjs': "module.exports = { name: 'mine', allocate: () => (console.log('deciding'), [1, 0, 0]) };",
};
const RUN = ['run', 'study.json', '--json', '--out', 'r.html', '--workers', '1'];

async function expectFinished(folder) {
  expect(existsSync(join(folder, 'r.html'))).toBe(true);
  const database = join(folder, 'tailwalk.db');
  expect(await query(database, "SELECT id FROM runs WHERE status <> 'unfinished'")).toEqual([{ id: 1 }]);
  expect(await query(database, 'SELECT DISTINCT status FROM tracks')).toEqual([{ status: 'ok' }]);
}

test('closed pipes cost neither the run nor its report', async () => {
  const folder = folderWith(files);
  const { child, done } = startCli(folder, ...RUN);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await done).status).toBe(0);
  await expectFinished(folder);
});

test.each([
  ['notices', '2>/dev/full', 0, ''],
  ['results', '>/dev/full', 1, 'Cannot write the output: ENOSPC'],
])('nor does a full device for the %s', async (_, redirection, status, words) => {
  const folder = folderWith(files);
  const command = ['-c', `exec "$@" ${redirection}`, 'sh', process.execPath, CLI, ...RUN];
  expect(await launch('sh', command, { cwd: folder }).done).toMatchObject({
    status,
    stderr: expect.stringContaining(words),
  });
  await expectFinished(folder);
});

test('output that is cut short is an error', async () => {
  const command = ['-c', 'ulimit -f 1; exec "$@" >list.json', 'sh', process.execPath, CLI, 'strategies', '--json'];
  expect(await launch('sh', command, { cwd: folderWith() }).done).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot write the output: EFBIG'),
  });
});
