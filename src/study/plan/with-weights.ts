// `--weights`: files of target weights, as strategies.
import { fileName } from '../../common/index.js';
import { isMapping, type StudyDocument } from '../document/document.js';

/** The study with a series and a `weights` strategy for each file, both named after it. */
export function withWeights(document: StudyDocument, files: readonly string[]): StudyDocument {
  if (files.length === 0 || !isMapping(document.contents)) return document;
  const { series: given, strategies: listed } = document.contents;
  const series = new Map(Object.entries(isMapping(given) ? given : {}));
  const strategies: unknown[] = Array.isArray(listed) ? [...(listed as unknown[])] : [];
  for (const file of files) {
    const stem = fileName(file).replace(/\..*/, '') || 'weights';
    let name = stem;
    for (let k = 2; series.has(name); k++) name = `${stem} ${k}`;
    series.set(name, { file });
    strategies.push({ use: 'weights', name, params: { series: name } });
  }
  return document.withContents({ ...document.contents, series: Object.fromEntries(series), strategies });
}
