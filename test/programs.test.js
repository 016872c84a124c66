// Users' programs against the built package. They share one strict run of the compiler, which takes seconds to start.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DOW30, launch, once, ROOT, writeFiles } from './helpers.js';
import { examples } from './pages.js';

const scripts = ['ts', 'js'].flatMap((language) =>
  examples(language).flatMap(([page, i, code]) =>
    code.includes("from 'tailwalk'") ? [[`${page.replace(/\W/g, '-')}-${language}-${i}.${language}`, code]] : [],
  ),
);
const programs = {
  'program.ts': readFileSync(join(ROOT, 'test/compatibility/program.ts')),
  ...Object.fromEntries(scripts),
};

let cwd;
beforeAll(() => {
  cwd = mkdtempSync(join(tmpdir(), 'tailwalk-'));
  const compilerOptions = { strict: true, skipLibCheck: true, module: 'nodenext', target: 'es2023', types: ['node'] };
  writeFiles(cwd, {
    ...programs,
    'prices.csv': readFileSync(DOW30),
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions, files: Object.keys(programs).filter((name) => name.endsWith('.ts')) },
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/tailwalk'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'), 'junction');
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

const node = (file) => launch(process.execPath, [file], { cwd }).done;
const compiled = once(() => node(join(ROOT, 'node_modules/typescript/bin/tsc')));

async function expectToRun(name) {
  expect(await compiled()).toMatchObject({ status: 0, stdout: '' });
  expect(await node(name.replace(/\.ts$/, '.js')), name).toMatchObject({ status: 0, stderr: '' });
}

test('a program written against the first release compiles and runs', () => expectToRun('program.ts'));

test('every script in the docs compiles and runs', async () => {
  expect(scripts.length).toBeGreaterThan(5);
  for (const [name] of scripts) await expectToRun(name);
});
