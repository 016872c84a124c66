import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, folderWith } from '../helpers.js';

test('app writes one page of under 8 MB, which may reach no host and carries its licences', async () => {
  const folder = folderWith();
  expect(await cli(folder, 'app')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('tailwalk.html'),
  });
  expect((await cli(folder, 'app', '--out', 'site/index.html')).status).toBe(0);
  const [html, copy] = ['tailwalk.html', 'site/index.html'].map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(copy === html).toBe(true);
  expect(Buffer.byteLength(html)).toBeLessThan(8e6);
  const [, policy] = /Content-Security-Policy" content="([^"]*)/.exec(html);
  const sources = policy.split('; ').flatMap((rule) => rule.split(' ').slice(1));
  expect(policy).toMatch(/^default-src 'none';/);
  expect(new Set(sources.filter((source) => !source.startsWith("'sha256-")))).toEqual(
    new Set(["'none'", "'wasm-unsafe-eval'", 'blob:', 'data:']),
  );
  const lines = html.slice(html.indexOf('<summary>Licences'), html.indexOf('</footer>')).split('\n');
  expect(lines).toEqual(expect.arrayContaining(['preact', 'highs', 'zod', 'yaml', 'hyparquet', 'echarts/LICENSE']));
});

test('app replaces no file of another kind', async () => {
  const folder = folderWith({ 'prices.csv': 'mine' });
  expect(await cli(folder, 'app', '--out', 'prices.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot write the app to prices.csv'),
  });
  expect(readFileSync(join(folder, 'prices.csv'), 'utf8')).toBe('mine');
});
