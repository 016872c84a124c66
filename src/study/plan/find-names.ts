// The series, columns and assets that a study names.
import { suggest } from '../../common/index.js';
import type { NamedSeries, SeriesByName } from '../../data/index.js';
import type { Path, StudyDocument } from '../document/document.js';

export function findSeries(name: string, all: SeriesByName = {}, path: Path, document: StudyDocument): NamedSeries {
  if (Object.hasOwn(all, name)) return all[name];
  const known = Object.keys(all);
  const cure =
    known.length > 0 ? suggest(name, known) : `Add it to the study, as in series: { ${name}: { file: ... } }.`;
  throw document.refusal(path, `names the series "${name}", which the study does not have. ${cure}`, 'UNKNOWN_SERIES');
}

/** A series whose values are used as they are written. */
export function findValues(
  name: string,
  all: SeriesByName | undefined,
  path: Path,
  document: StudyDocument,
): NamedSeries {
  const series = findSeries(name, all, path, document);
  if (series.kind === 'values') return series;
  throw document.refusal(path, `needs the values of ${name} as they are. Remove the kind of that series.`);
}

export function findAsset(name: string, assets: readonly string[], path: Path, document: StudyDocument): number {
  if (assets.includes(name)) return assets.indexOf(name);
  throw document.refusal(path, `names "${name}", which is not an asset. ${suggest(name, assets)}`, 'UNKNOWN_ASSET');
}
