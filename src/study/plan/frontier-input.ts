import type { FrontierInput } from '../../analysis/index.js';
import { RollingWindows, trackingErrorOver, windowRows } from '../../backtest/index.js';
import { AllocationError, dateSchema, InputError } from '../../common/index.js';
import { knownOn, type History, type KnownSeries } from '../../data/index.js';
import { privateCopy } from '../../estimate/index.js';
import { isCustomMeasure } from '../../measures/index.js';
import { checkConstraints } from '../../optimize/index.js';
import type { StudyDocument } from '../document/document.js';
import { validate, validateStudy } from '../document/validate.js';
import { studySchema, type ParsedStudy } from '../schema/schema.js';
import { loadBenchmarkSeries, withBenchmark } from './benchmark.js';
import { loadDataset, loadStudyMarket } from './dataset.js';
import { findSeries } from './find-names.js';
import { checkStages } from './stage-checks.js';
import { firstDecisionRow, placeWindow } from './timeline.js';

type WindowSections = Pick<ParsedStudy, 'window' | 'select' | 'safeAsset' | 'estimator' | 'constraints' | 'solver'>;

/** A study's window and constraints on a date. */
export async function frontierInput(document: StudyDocument, date?: string): Promise<FrontierInput> {
  const study = validateStudy(studySchema.partial({ strategies: true }), document);
  const loaded = await loadStudyMarket(study, document.files);
  const lastRow = loaded.market.dates.length - 1;
  let { history } = await loadDataset(study, loaded, lastRow, document);
  if (typeof study.constraints?.maxTrackingError === 'number')
    history = withBenchmark(history, await loadBenchmarkSeries(study, history, loaded, document, lastRow));
  checkConstraints(study.constraints ?? {}, history.market.assets, document.place(['constraints']));
  return frontierInputOn(date && validate(dateSchema, date, () => '--date'), '--date', study, history, document);
}

/** On the last date of the data that is not after `date`. */
export function frontierInputOn(
  date: string | undefined,
  place: string,
  study: WindowSections,
  history: History,
  document: StudyDocument,
): FrontierInput {
  const { market } = history;
  const { dates, assets } = market;
  const placed = placeWindow(study.window, ['window'], market, document);
  if (placed.rule.length === 0)
    throw document.refusal(['window'], 'is 0, but a frontier needs past returns. Set it to 2 or more.');
  const byPath =
    study.constraints?.riskLimits?.findIndex(
      ({ measure }) => typeof measure === 'string' && isCustomMeasure(measure),
    ) ?? -1;
  if (study.estimator?.use || byPath >= 0) {
    const cure = 'Set it on the strategies that use it, and not on the study.';
    throw document.refusal(
      byPath >= 0 ? ['constraints', 'riskLimits', byPath, 'measure'] : ['estimator', 'use'],
      `runs only within a strategy, so no frontier can be drawn with it. ${cure}`,
    );
  }
  const earliest = firstDecisionRow([placed], undefined, market, 0, document);
  const row = date === undefined ? dates.length - 1 : dates.findLastIndex((known) => known <= date);
  if (row < earliest || (date ?? '') > dates[dates.length - 1]) {
    throw new InputError(
      'BAD_DATE',
      `${place} is ${date}, but full windows end only from ${dates[earliest]} to ${dates.at(-1)}. Choose a date between them.`,
    );
  }
  const windows = new RollingWindows(history, placed.rule, study.estimator);
  const settings = { ...study, firstRow: row, window: placed.rule, estimator: study.estimator ?? {} };
  checkStages({ settings, pathOf: (...keys) => keys }, [], history, document);
  const span = windows.selectedSpan(row, study);
  if (span.columns.length === 0) {
    const lack = span.eligible > 0 ? 'is selected' : 'has a full window';
    throw new InputError('BAD_DATE', `${place}: no asset ${lack} on ${dates[row]}. Choose another date.`);
  }

  let window, trackingError;
  try {
    window = privateCopy(windows.window(span));
    if (typeof study.constraints?.maxTrackingError === 'number')
      trackingError = trackingErrorOver(span, history, placed.rule);
  } catch (error) {
    if (!(error instanceof AllocationError)) throw error;
    throw new InputError(error.code, `${place}: there is no estimate on ${dates[row]}. ${error.message}`);
  }
  const { returns, ends, periodOf } = windowRows(market, placed.rule.frequency);
  const laterRows = ends.slice(periodOf[row] + 1);
  const later = {
    dates: laterRows.map((t) => dates[t]),
    returns: laterRows.flatMap((t) => span.columns.map((j) => returns[t * assets.length + j])),
  };
  const seriesOf = (name: string, i: number) =>
    knownOn(findSeries(name, history.series, ['constraints', 'exposures', i, 'series'], document), dates[row]);
  const constraints = onAssets(study.constraints ?? {}, window.assets, seriesOf);
  return {
    window,
    later,
    constraints,
    trackingError,
    solver: study.solver,
    periodsPerYear: windows.periodsPerYear(span),
  };
}

/** The constraints without the assets that are not eligible on this date, and with its values of each exposure. */
function onAssets(
  { bounds, groups, exposures, ...rest }: NonNullable<ParsedStudy['constraints']>,
  assets: readonly string[],
  seriesOf: (name: string, position: number) => KnownSeries,
): FrontierInput['constraints'] {
  const eligibleGroups = Object.entries(groups ?? {})
    .map(
      ([name, group]) => [name, { ...group, assets: group.assets.filter((asset) => assets.includes(asset)) }] as const,
    )
    .filter(([, group]) => group.assets.length > 0);
  const eligibleBounds = Object.entries(bounds ?? {}).filter(([asset]) => assets.includes(asset));
  const valued = exposures?.map(({ series, values = {}, name = series, min, max }, i) => {
    const known = series === undefined ? undefined : seriesOf(series, i);
    const all = known ? assets.map((asset) => [asset, known.latest(asset) || 0] as const) : Object.entries(values);
    return { name, min, max, values: Object.fromEntries(all.filter(([asset]) => assets.includes(asset))) };
  });
  return {
    ...rest,
    exposures: valued,
    bounds: Object.fromEntries(eligibleBounds),
    groups: Object.fromEntries(eligibleGroups),
  };
}
