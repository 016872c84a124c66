import { RollingWindows, type Universe } from '../../backtest/index.js';
import { counted, listed, type Warning } from '../../common/index.js';
import { seriesReadBy } from '../../costs/index.js';
import type { History } from '../../data/index.js';
import { Random } from '../../math/index.js';
import { checkConstraints } from '../../optimize/index.js';
import type { StudyDocument } from '../document/document.js';
import type { UniverseOptions } from '../schema/schema.js';
import { findAsset } from './find-names.js';
import type { Draw, Draws, Plan, PlannedStrategy } from './plan.js';
import { simulatedPeriods, simulationOf } from './simulation.js';

/** Each draw depends on the seed and its own number alone, so a larger count only adds universes. */
export function drawUniverses(options: UniverseOptions, plan: Plan): Draws {
  const { strategies, firstRow, document } = plan;
  const { history } = plan.dataset;
  const { market, cashColumn } = history;
  const tested = market.dates.length - 1 - firstRow;
  const { count, seed, assets, periods = tested, blockLength } = options;
  const refuse = (key: string, problem: string) => document.refusal(['universes', key], problem, 'BAD_UNIVERSES');
  if (periods > tested && !blockLength) {
    const cure = 'Lower it, or add blockLength to bootstrap longer histories.';
    throw refuse('periods', `is ${periods}, but the study has only ${tested} after its start. ${cure}`);
  }
  const isSimulated = simulatedPeriods(plan) !== undefined;
  const span = isSimulated ? tested : periods;
  if (blockLength && blockLength > Math.min(periods, tested))
    throw refuse(
      'blockLength',
      `is ${blockLength}, but only ${Math.min(periods, tested)} periods are tested. Lower it.`,
    );
  const { currency, inflation } = plan.study;
  // These forecast no return.
  const apart = [
    currency?.series,
    inflation?.series,
    ...strategies.flatMap(({ settings }) => seriesReadBy(settings.costs).map(({ name }) => name)),
  ];
  const dated = Object.entries(history.series ?? {}).find(
    ([name, { kind }]) => kind === 'values' && !apart.includes(name),
  );
  if (blockLength && dated) {
    const problem = `shuffles the returns, which parts them from the dated values of the series ${dated[0]}`;
    throw refuse('blockLength', `${problem}. Draw assets or periods instead.`);
  }
  const pools = poolsOf(options, history, document);
  const rules = new Map(strategies.map(({ settings: { window } }) => [JSON.stringify(window), window]));
  const allWindows = [...rules.values()].map((rule) => new RollingWindows(history, rule));
  // How far an expanding window goes back depends on the assets that are drawn.
  const keepsAllRows = !blockLength && [...rules.values()].some(({ expanding }) => expanding);
  const leftOut = new Set<string>();

  const drawn = Array.from({ length: count }, (_, i): Draw => {
    const random = new Random('universe', seed, i);
    const start = firstRow + random.integer(tested - span + 1);
    const spans = allWindows.map((windows) => windows.span(start));
    const fromRow = keepsAllRows ? 0 : Math.min(start, ...spans.map((span) => span.firstRow));
    const staysFirst = fromRow === start || undefined;
    const range = { fromRow, toRow: start + span };
    // A draw knows only what is known at its start. A bootstrap would turn a missing return into a delisting.
    const isOpen = (j: number) =>
      (!assets || spans.every(({ columns }) => columns.includes(j))) &&
      (!blockLength || isComplete(j, { ...range, fromRow: fromRow + Number(staysFirst ?? 0) }, history, leftOut));
    const columns = pools.flatMap(([group, pool]) => {
      const open = pool.filter(isOpen);
      if (open.length >= (assets ?? 1)) return assets ? random.sample(open, assets) : open;
      const problem = `needs ${counted(assets ?? 1, 'asset')}${group}, but only ${open.length} have the history for it on ${market.dates[start]}`;
      throw refuse(assets ? 'assets' : 'blockLength', `${problem}. Draw fewer, or start later.`);
    });
    const chosen = [...new Set(cashColumn === undefined ? columns : [...columns, cashColumn])].sort((a, b) => a - b);
    const bootstrap = blockLength ? { blockLength, seed: `bootstrap ${seed} ${i}`, staysFirst } : undefined;
    return { universe: { columns: chosen, ...range, bootstrap }, firstRow: start - range.fromRow };
  });

  const { fromRow, bootstrap } = drawn[0].universe;
  const firstDrawn = fromRow + Number(bootstrap?.staysFirst ?? 0);
  const [simulation, warnings] = isSimulated ? simulationOf(plan, periods, firstDrawn) : [undefined, [] as Warning[]];
  const draws = drawn.map((draw) => ({ ...draw, universe: { ...draw.universe, simulation } }));

  if (assets)
    checkCaps(
      strategies,
      draws[0].universe.columns.map((j) => market.assets[j]),
      document,
    );
  const message = `The bootstrap leaves out assets with missing returns, which favours survivors: ${listed([...leftOut])}.`;
  if (leftOut.size > 0) warnings.push({ code: 'BOOTSTRAP_SURVIVORS', message });
  const distinct = new Set(draws.map((draw) => JSON.stringify(draw))).size;
  if (distinct === 1 && count > 1) {
    const cure =
      'Draw fewer assets or periods than the data have, or start later, when more assets have a full window.';
    throw refuse('count', `is ${count}, but every draw is the same universe. ${cure}`);
  }
  if (distinct < count) {
    const repeats = `Only ${distinct} of the ${count} universes differ, because there are few to draw from.`;
    warnings.push({ code: 'REPEATED_UNIVERSES', message: repeats });
  }
  const source = simulation && `from ${market.dates[firstDrawn]} to ${market.dates.at(-1)}`;
  return { description: describe(options, source), baseline: plan.benchmark, draws, warnings };
}

/** The lists to draw from, each with the words that name it in a message. */
function poolsOf(
  { groups }: UniverseOptions,
  { market: { assets }, cashColumn }: History,
  document: StudyDocument,
): [string, number[]][] {
  if (!groups) return [['', [...assets.keys()].filter((j) => j !== cashColumn)]];
  const drawn = new Set<string>();
  return Object.entries(groups).map(([group, names]) => {
    const columns = names.map(String).map((name, i) => {
      const path = ['universes', 'groups', group, i];
      findAsset(name, assets, path, document);
      if (drawn.has(name)) throw document.refusal(path, `is "${name}" again. Put each asset in one group, once.`);
      drawn.add(name);
      return assets.indexOf(name);
    });
    return [` of "${group}"`, columns];
  });
}

function isComplete(
  column: number,
  { fromRow, toRow }: Pick<Universe, 'fromRow' | 'toRow'>,
  { market }: History,
  leftOut: Set<string>,
): boolean {
  for (let row = fromRow; row <= toRow; row++) {
    if (!Number.isNaN(market.returns[row * market.assets.length + column])) continue;
    leftOut.add(market.assets[column]);
    return false;
  }
  return true;
}

/** Bounds that suit the whole market may be impossible on every subset of it. */
function checkCaps(strategies: readonly PlannedStrategy[], assets: readonly string[], document: StudyDocument): void {
  for (const { plugin, settings } of strategies) {
    const { minWeight, maxWeight, budget, bounds } = settings.constraints;
    if (!bounds && !plugin?.setsExposure)
      checkConstraints({ minWeight, maxWeight, budget }, assets, document.place(['universes', 'assets']));
  }
}

/** `source` gives the dates that a simulation draws from. */
function describe({ count, seed, assets, groups, periods, blockLength }: UniverseOptions, source?: string): string {
  const parts = [
    assets &&
      `${counted(assets, 'random asset')}${groups ? ` from each of ${counted(Object.keys(groups).length, 'group')}` : ''}`,
    periods && !source && `a random span of ${periods} periods`,
    blockLength &&
      `a history${periods && source ? ` of ${periods} periods` : ''} bootstrapped in blocks of ${counted(blockLength, 'period')}`,
  ];
  return `${counted(count, 'universe')} (seed ${seed}), each with ${parts.filter(Boolean).join(' and ')}${source ? ` of the returns ${source}` : ''}`;
}
