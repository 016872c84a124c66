import { counted, InputError, listed, type Warning } from '../../common/index.js';
import { periodEnds } from '../calendar/calendar.js';
import { frequencyOf, isFiner } from '../calendar/frequency.js';
import { partPeriodWarnings, periodsPerYearOf, UNUSUAL_FREQUENCY, yearWarnings } from '../calendar/periods-per-year.js';
import type { Files } from '../files/files.js';
import { dailyCloses } from '../panel/intraday.js';
import { buildPanel, groupByAsset } from '../panel/panel.js';
import { assess, type Coverage } from '../panel/quality.js';
import { closingPrices, compoundReturns, fromColumns, regularise, returnsFromPrices } from '../panel/resample.js';
import { atPeriodEnds, type DatedColumns } from '../panel/start-dated.js';
import { readDatedTable } from '../read/dated-table.js';
import { screenColumns } from '../screening/screen.js';
import type { AssetParts, DatedTable, ReadingNotes } from '../source/column.js';
import { nameFinder, nameKey } from '../source/names.js';
import type { DataOptions } from '../source/schema.js';
import { lastPricesOf } from './last-prices.js';
import type { Market } from './market.js';
import { loadMembership } from './membership.js';

export interface LoadedMarket extends ReadingNotes {
  readonly market: Market;
  /** Where the data have prices: what each asset traded at on the last date. NaN if unknown, 0 after a total loss. */
  readonly lastPrices?: Float64Array;
  /** Where the data are prices: each period's close, from the first, by asset and row by row. */
  readonly closes?: () => Float64Array;
  readonly coverage: readonly Coverage[];
  /** The assets' values before resampling. */
  readonly observed: DatedColumns;
  /** The options that it was loaded with. */
  readonly options: DataOptions;
  /** The columns that were kept out of the assets, under the names by which they were asked for. */
  readonly setAside: ReadonlyMap<string, AssetParts>;
}

export const kindOf = (options: DataOptions): 'prices' | 'returns' =>
  options.kind ?? (options.returns === undefined ? 'prices' : 'returns');

function selectAssets(table: DatedTable, options: DataOptions, reserved: readonly string[]) {
  // Beside rows in memory, `assets` names the columns and chooses nothing.
  const chosen = Array.isArray(options.prices ?? options.returns) ? undefined : options.assets;
  const named = new Set(reserved.map(nameKey));
  const columns = table.columns.map((column) =>
    named.has(nameKey(column.name)) ? { ...column, isPresumed: false } : column,
  );
  const screening = { kind: kindOf(options), unit: options.unit, mayLeaveOut: options.file !== undefined };
  const all = groupByAsset(chosen ? columns : screenColumns(columns, screening, table));
  const find = nameFinder(all.map(([{ name }]) => name));
  const setAside = new Map(reserved.map((name) => [name, all[find(name, 'The column of the benchmark or riskFree')]]));
  const assets = chosen
    ? chosen.map((name) => all[find(name, 'data.assets')])
    : all.filter((asset) => ![...setAside.values()].includes(asset));
  const repeated = chosen && assets.find((asset, j) => assets.indexOf(asset) < j);
  if (repeated) throw new InputError('REPEATED_ASSET', `data.assets names ${repeated[0].name} twice. Remove one.`);
  if (assets.length === 0)
    throw new InputError('NO_VALUES', 'The data have no assets to invest in. Add a column for each.');
  return { assets, setAside };
}

/** What a study asks of its market beyond `data`. */
export interface MarketNeeds {
  /** Columns to keep out of the assets, unless `assets` lists them. */
  readonly reserved?: readonly string[];
  /** Whether some or all strategies do without a window. They may buy at a first price, and all may start on the first date. */
  readonly windowless?: 'some' | 'all';
}

/** Loads a study's `data`. */
export async function loadMarket(
  options: DataOptions,
  files: Files,
  { reserved = [], windowless }: MarketNeeds = {},
): Promise<LoadedMarket> {
  const table = await readDatedTable(options, files);
  const { detected } = table;
  const { assets: chosen, setAside } = selectAssets(table, options, reserved);
  const kind = kindOf(options);
  const daily = options.frequency ? dailyCloses(chosen.flat(), kind, options.unit, detected) : chosen.flat();
  const given = { columns: daily, kind, datedAt: options.datedAt };
  const columns = groupByAsset(atPeriodEnds(given, given, table));
  const panel = regularise(buildPanel(columns, { ...options, kind, endsAtTotalLoss: true }, detected));
  const native = frequencyOf(panel.dates);
  const { frequency = native, maxGap = native === 'daily' ? 5 : 1 } = options;
  if (isFiner(frequency, native)) {
    const message = `The data are ${native}, and cannot give frequency ${frequency}. Use ${native} or lower.`;
    throw new InputError('FREQUENCY_TOO_FINE', message);
  }

  const ends = periodEnds(panel.dates, options.frequency ?? 'daily');
  const periodDates = ends.map((t) => panel.dates[t]);
  const arePrices = kind === 'prices';
  const dates = arePrices ? periodDates.slice(1) : periodDates;
  if (dates.length === 0) {
    const problem = `${columns[0][0].source} gives a single ${frequency} price, on ${periodDates[0]}`;
    throw new InputError('TOO_FEW_ROWS', `${problem}, and a return takes two. Use a longer history.`);
  }
  const { assets } = panel;
  const { coverage, warnings: doubts } = assess(panel, native, frequency, maxGap);
  const opensEarly = arePrices && windowless === 'all';
  const membership = await loadMembership(
    options,
    files,
    { assets, dates: opensEarly ? periodDates : dates },
    table.warnings,
  );
  const toReturns = arePrices ? returnsFromPrices : compoundReturns;
  const dated = {
    dates,
    origin: arePrices ? periodDates[0] : undefined,
    frequency,
    ...(options.periodsPerYear !== undefined && { fixedPeriodsPerYear: options.periodsPerYear }),
  };
  const market: Market = {
    assets,
    ...dated,
    returns: fromColumns(dates.length, assets.length, (j, into) => toReturns(panel.columns[j], ends, maxGap, into)),
    membership,
    periodsPerYear: periodsPerYearOf(dated),
  };
  const warnings = [...table.warnings, ...doubts, ...yearWarnings(market), ...partPeriodWarnings(market)];

  const late = coverage.filter(({ first }) => first !== null && first > periodDates[0]);
  if (late.length > 0) detected.push(`Listed late: ${listed(late.map(({ asset, first }) => `${asset} (${first})`))}.`);
  detected.push(
    `${counted(assets.length, 'asset')}, ${native} ${kind} from ${panel.dates[0]} to ${panel.dates.at(-1)}: ` +
      `${counted(dates.length, `${frequency} return`)}, ${market.periodsPerYear} a year.`,
  );
  const lastPeriodRows = panel.dates.length - 1 - (ends.at(-2) ?? -1);
  const lastPrices = lastPricesOf(panel, columns, Math.max(lastPeriodRows, maxGap + 1));
  const observed = {
    ...given,
    columns: columns.map(([{ name, source, bars }], j) => ({
      name,
      source,
      bars,
      dates: panel.dates,
      values: panel.columns[j],
    })),
  };
  const closes = () =>
    fromColumns(ends.length, assets.length, (j, into) => closingPrices(panel.columns[j], ends, maxGap, into));
  const traded = arePrices && windowless ? withFirstPrices(market, closes(), opensEarly) : market;
  return {
    market: traded,
    closes: arePrices ? closes : undefined,
    lastPrices,
    detected,
    warnings,
    coverage,
    observed,
    options,
    setAside,
  };
}

/** Marks where there is a price. If it `opensEarly`, the date of the first prices becomes a row, with no returns. */
function withFirstPrices(market: Market, closes: Float64Array, opensEarly: boolean): Market {
  const { assets, dates, origin = '' } = market;
  const priced = new Uint8Array(closes.length).map((_, at) => Number(closes[at] > 0));
  if (!opensEarly) return { ...market, priced: priced.slice(assets.length) };
  const returns = new Float64Array(closes.length).fill(NaN, 0, assets.length);
  returns.set(market.returns, assets.length);
  return { ...market, dates: [origin, ...dates], origin: undefined, returns, priced };
}

/** Whether the first row is only the date of the first prices. */
export const opensOnFirstPrices = ({ priced, origin }: Market): boolean => priced !== undefined && origin === undefined;

/** The data's warnings for a run of `periods` returns up to `row`, whose year may differ from that of all the dates. */
export const warningsFor = ({ market, warnings }: LoadedMarket, row: number, periods: number): Warning[] => [
  ...warnings.filter(({ code }) => code !== UNUSUAL_FREQUENCY),
  ...yearWarnings(market, row, periods),
];
