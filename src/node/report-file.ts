import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../common/index.js';
import type { EvaluatedRun } from '../evaluate/index.js';
import { renderReport, type PageAssets } from '../report/index.js';
import { packagePath } from './files/package.js';
import { writeWhole } from './files/write-whole.js';

/** Refuses now what would fail, or destroy something, only after the work. */
export function checkReportFile(file: string, db?: string, page: 'report' | 'app' = 'report'): void {
  const refuse = (problem: string) =>
    new InputError('CANNOT_WRITE', `Cannot write the ${page} to ${file}: ${problem}. Name an .html file with --out.`);
  const one = page === 'app' ? 'an app' : 'a report';
  if (db !== undefined && resolve(file) === resolve(db)) throw refuse('that is the database');
  let nearest = resolve(file);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const stats = statSync(nearest);
  if (nearest !== resolve(file) && !stats.isDirectory()) throw refuse(`${nearest} is not a folder`);
  if (nearest === resolve(file) && stats.isDirectory()) throw refuse('that is a folder');
  if (stats.isFile() && stats.size > 0 && !/\.html?$/i.test(file))
    throw refuse(`that would replace a file that is not ${one}`);
  if (/\.(pdf|csv|json|xlsx|docx|md|png)$/i.test(file)) throw refuse(`${one} is a web page`);
  try {
    accessSync(stats.isFile() ? dirname(nearest) : nearest, constants.W_OK);
  } catch {
    throw refuse('you may not write there');
  }
}

export function pageAssets(): PageAssets {
  const [script, style] = ['js', 'css'].map((extension) => {
    const text = readFileSync(packagePath(`dist/browser/report.${extension}`), 'utf8');
    return { text, sha256: createHash('sha256').update(text).digest('base64') };
  });
  return { script, style };
}

export const writeReport = (file: string, evaluated: EvaluatedRun): void =>
  writeWhole(file, renderReport(evaluated, pageAssets()));
