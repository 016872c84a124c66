// What a command may be pointed at: a study file, a bare data file, or nothing.
import { dirname, resolve } from 'node:path';
import type { Files } from '../data/index.js';
import {
  isStudyFile,
  overridden,
  readStudyFile,
  usualStudy,
  windowlessStudy,
  withWeights,
  type OpenedStudy,
  type StudyDocument,
} from '../study/index.js';
import { diskFiles } from './files/disk-files.js';
import { packagePath } from './files/package.js';

/** This machine's files, and Yahoo's prices. Relative paths start at `folder`. */
export function filesIn(folder = '.'): Files {
  const files = diskFiles(resolve(folder));
  return { ...files, download: async (options) => (await import('./yahoo/index.js')).readSymbols(files, options) };
}

export const openStudyFile = (file: string): StudyDocument =>
  readStudyFile(filesIn(), file, filesIn(dirname(filesIn().locate(file))));

export async function openStudy(
  source = packagePath('data/study.yaml'),
  overrides: readonly string[] = [],
  weightFiles: readonly string[] = [],
): Promise<OpenedStudy> {
  const files = filesIn();
  if (!isStudyFile(source) && weightFiles.length === 0) return usualStudy(files, source, overrides);
  const study = isStudyFile(source) ? openStudyFile(source) : windowlessStudy(files, source);
  return { document: overridden(withWeights(study, weightFiles.map(files.locate)), overrides) };
}
