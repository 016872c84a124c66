import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { byName, folderWith, once, randomData, startCli, until } from '../../helpers.js';

const base = { data: randomData(1, 16, 3), window: 10 };
const studyIn = (files, strategies, more) => folderWith({ ...files, 'study.json': { ...base, strategies, ...more } });

const pluginOf = (body, more = '') =>
  `export default { name: 'mine', ${more} async allocate({ date, state }) { ${body} } };`;

describe('a plugin that goes wrong costs that strategy alone', () => {
  const data = randomData(1, 170, 3);
  const fatalDate = data.dates[100];
  const faults = [
    ['loops for ever', 'for (;;);', 'no answer within 2 s'],
    ['never answers', 'await new Promise(() => {});', 'no answer within 2 s'],
    ['kills its thread', 'process.exit(3);', 'thread died'],
    ['throws from a timer', "await new Promise(() => setTimeout(() => { throw new Error('stray'); }));", 'stray'],
  ];
  const run = (files, strategies, workers) =>
    runStudy(join(studyIn(files, strategies, { data, timeout: 2 }), 'study.json'), { workers });
  // In one study, so that the waits overlap.
  const together = once(() => {
    const bodies = [
      ...faults.map(([name, fault]) => [name, `if (date === '${fatalDate}') { ${fault} } return { A0: 1 };`]),
      ['good', 'return { A1: 1 };'],
    ];
    const files = Object.fromEntries(bodies.map(([name, body]) => [`${name}.js`, pluginOf(body)]));
    return run(files, [...bodies.map(([name]) => ({ use: `./${name}.js`, name })), 'cvar'], 2);
  });

  test.each(faults)('one that %s', async (name, _, reason) => {
    const result = await together();
    const { wealth, ...mine } = byName(result, name);
    expect(mine).toMatchObject({ status: 'failed', endedOn: fatalDate, reason: expect.stringContaining(reason) });
    expect(wealth.indexOf(null)).toBe(result.dates.indexOf(fatalDate) + 1);
    expect(result.strategies.map(({ status }) => status)).toEqual([...faults.map(() => 'failed'), 'ok', 'ok']);
    expect(result.warnings).toContainEqual(expect.objectContaining({ code: 'FAILED', strategy: name }));
  });

  test('one that calls itself resumable, and keeps a function in its state', async () => {
    const files = { 'mine.js': pluginOf('state.f = () => 1; return { A0: 1 };', 'resumable: true,') };
    const [mine] = (await run(files, ['./mine.js'], 1)).strategies;
    expect(mine).toMatchObject({ status: 'failed', reason: expect.stringContaining('cannot be saved') });
  });
});

describe('a plugin that is blocked in another program', () => {
  // The program holds the command's standard error open, so the command is `done` only when both have ended.
  const block = `require('node:child_process').execFileSync(process.execPath,
    ['-e', 'console.error("blocked"); setTimeout(() => {}, 200_000)'], { stdio: 'inherit' });`;
  const deciding = { 'mine.cjs': `module.exports = { name: 'mine', allocate() { ${block} } };` };

  test('fails, and the command ends with that program', async () => {
    const folder = studyIn(deciding, ['./mine.cjs'], { timeout: 1 });
    const { status, stderr } = await startCli(folder, 'run', 'study.json', '--out', 'r.html', '--workers', '1').done;
    expect(stderr).toContain('It gave no answer within 1 s');
    expect([status, existsSync(join(folder, 'r.html'))]).toEqual([0, true]);
  });

  test('does not outlive a command that is killed while it loads', async () => {
    const { child, output, done } = startCli(studyIn({ 'mine.cjs': block }, ['./mine.cjs']), 'allocate', 'study.json');
    await until(() => output.stderr.includes('blocked'));
    child.kill('SIGKILL');
    expect((await done).stdout).toBe('');
  });
});
