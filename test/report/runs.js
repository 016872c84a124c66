// Runs for the tests of the report, in Node and in the browser.
import { syntheticRun } from '../../bench/synthetic-run.js';
import { Periods, rebalancesOf, ruleNotApplied } from '../../src/backtest/index.js';
import { evaluate } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';
import { pageAssets } from '../../src/node/index.js';
import { renderChartPage, renderReport } from '../../src/report/index.js';

export const reportOf = (run, evaluation = evaluate(run, { resamples: 499 })) =>
  renderReport({ run, evaluation }, pageAssets());

export const chartPageHtml = (names) => renderChartPage(chartPageOf(names), pageAssets());

export const HOSTILE_NAMES = [
  '</script><b>bold</b>',
  '=1+1',
  '<img src=x onerror="window.injected=1">',
  '__proto__',
  '{a|b} {c} $& "q" <!--',
];

const points = (length, yOf) => Array.from({ length }, (_, k) => ({ x: 0.01 + 0.001 * k, y: yOf(k) }));

/** A page of charts with a series in each style. */
function chartPageOf([first, second] = ['Variance', 'CVaR']) {
  const x = { label: 'Risk', format: 'percent' };
  const frontier = (lift) => points(20, (k) => lift * Math.sqrt(k + 1));
  return {
    title: `Frontier of ${first}`,
    summary: `${first} beside ${second}.`,
    figures: [
      {
        title: 'Frontiers',
        x,
        y: { label: 'Mean', format: 'percent' },
        series: [
          { name: first, style: 'line', points: frontier(0.001) },
          { name: second, style: 'dashed', points: frontier(0.0009) },
          ...[6, 7, 8].map((lift) => ({ name: 'Resampled', style: 'faint', points: frontier(lift / 10_000) })),
          { name: 'Assets', style: 'points', points: [{ x: 0.025, y: 0.001, label: first }] },
        ],
      },
      {
        title: 'Composition',
        x,
        y: { label: 'Weight', format: 'percent' },
        series: [
          { name: first, style: 'area', points: points(20, (k) => k / 15) },
          { name: second, style: 'area', points: points(20, (k) => 1 - k / 15) },
        ],
      },
    ],
    tables: [
      {
        title: 'Portfolios',
        columns: [
          { label: 'Name', format: 'text' },
          { label: first, format: 'percent' },
        ],
        rows: [
          [first, -0.0123],
          [second, null],
        ],
      },
    ],
  };
}

function endedAt(strategy, length, status, dates) {
  const periods = [...strategy.periods].slice(0, length);
  if (status === 'ruined') periods[length - 1] = { ...periods[length - 1], netReturn: -1, grossReturn: -1, wealth: 0 };
  const rebalances = rebalancesOf([...strategy.rebalances].slice(0, length), dates);
  return {
    ...strategy,
    periods: Periods.of(periods),
    rebalances,
    status,
    endedOn: dates[length],
    reason: `The end of ${strategy.name}.`,
  };
}

/** Pays 50 in at the start of the second year. */
function withDeposit(strategy) {
  let wealth = strategy.initialWealth;
  const periods = [...strategy.periods].map((period, k) => {
    const flow = k === 52 ? 50 : 0;
    wealth = (wealth + flow) * (1 + period.netReturn);
    return { ...period, flow, wealth };
  });
  return { ...strategy, periods: Periods.of(periods) };
}

function universesOf(names, dates) {
  const random = new Random('universes');
  const resultOf = (name) => ({ name, status: 'ok', fallbacks: 0, metrics: { sharpe: 0.5 + 0.2 * random.normal() } });
  const outcome = () => ({ assets: [], from: dates[0], to: dates.at(-1), strategies: names.map(resultOf) });
  return { description: '30 random subsets.', baseline: names[0], outcomes: Array.from({ length: 30 }, outcome) };
}

/** A run with something for every section. The five names are those of its strategies, and of its assets too. */
export function eventfulRun(names = ['equal', 'steady', 'tuned', 'reckless', 'broken']) {
  const grid = { [names[0]]: [1, 2, 3, 4], [names[3]]: names.slice(0, 3) };
  const run = syntheticRun({ strategies: names, assets: names, periods: 208, grid });
  const { dates } = run;
  const [benchmark, steady, tuned, reckless, broken, ...cells] = run.strategies.map(withDeposit);
  const solved = [...steady.rebalances].map((rebalance, k) =>
    k === 7 || k === 8 || k === 20
      ? { ...rebalance, status: 'fallback', reason: `No room for ${names[0]}.` }
      : { ...rebalance, solver: 'simplex', gap: k === 9 ? 3.2e-9 : 1e-12 },
  );
  const candidates = cells.map(({ name }) => name);
  return {
    ...run,
    title: `A study of ${names[0]}`,
    study: { strategies: names.map((name) => ({ use: 'wanderer', name })) },
    strategies: [
      benchmark,
      {
        ...steady,
        rebalances: rebalancesOf(solved, dates),
        spectrum: Array.from({ length: 100 }, (_, k) => (k < 5 ? 0.2 : 0)),
        delistings: [{ date: dates[30], asset: names[2], proceeds: 12.5, loss: 2.5 }],
        caveats: [{ ...ruleNotApplied(`It left the limit on ${names[1]} unmet.`), date: dates[0], dates: 1 }],
      },
      {
        ...tuned,
        tuning: { candidates, followed: [0, 1].map((k) => ({ date: dates[60 * k], strategy: candidates[k] })) },
      },
      endedAt(reckless, 120, 'ruined', dates),
      endedAt(broken, 90, 'failed', dates),
      ...cells,
    ],
    warnings: [{ code: 'JUMP', message: `${names[0]} halved on ${dates[3]}.`, asset: names[0], date: dates[3] }],
    frontiers: [chartPageOf(names)],
    universes: universesOf(names.slice(0, 3), dates),
  };
}
