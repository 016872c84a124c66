import type { Tabular } from '../../common/index.js';
import { shownComparisons, type EvaluatedRun } from '../../evaluate/index.js';
import { drawdownBasis } from '../../report/index.js';
import { wrap } from './print.js';
import { fitTable } from './table.js';

const MOST_ROWS = 30;

/** What a narrow terminal does without, in that order. */
const DISPENSABLE_COLUMNS = ['Turnover/yr', 'Vol', 'Max DD', 'CAGR'];

/** By Sharpe ratio. A long list keeps its best, and the benchmark. Those that never decided follow, with no figures. */
export function ranking({ run, evaluation }: EvaluatedRun): string {
  const listed = evaluation.strategies
    .map((strategy, i) => ({ ...strategy, tested: run.strategies[i] }))
    .filter(({ tested }) => tested.listed || tested.name === run.benchmark);
  const ranked = listed
    .filter(({ neverDecided }) => !neverDecided)
    .sort((a, b) => (b.metrics.sharpe ?? -Number.MAX_VALUE) - (a.metrics.sharpe ?? -Number.MAX_VALUE));
  const apart = listed.filter(({ neverDecided }) => neverDecided);
  const comparisons = shownComparisons(evaluation);
  const rows = [...ranked, ...apart].flatMap(({ name, metrics, fallbacks, neverDecided, tested }, i) => {
    if (i >= MOST_ROWS && name !== run.benchmark) return [];
    const { sharpeDifference = null, adjustedPValue = null } = comparisons.get(name) ?? {};
    const notes = [
      name === run.benchmark && 'benchmark',
      tested.status !== 'ok' && tested.status,
      neverDecided ? 'never decided' : fallbacks > 0 && `${fallbacks} fell back`,
    ];
    const { cagr, volatility, maxDrawdown, annualTurnover, sharpe } = metrics;
    const figures = [i + 1, cagr, volatility, maxDrawdown, annualTurnover, sharpe, sharpeDifference, adjustedPValue];
    const [rank, ...others] = neverDecided ? figures.map(() => null) : figures;
    return [[rank, name, ...others, notes.filter(Boolean).join(', ')]];
  });
  const columns: Tabular['columns'] = [
    { label: '#', format: 'integer' },
    { label: 'Strategy', format: 'text' },
    { label: 'CAGR', format: 'percent', decimals: 1 },
    { label: 'Vol', format: 'percent', decimals: 1 },
    { label: 'Max DD', format: 'percent', decimals: 1 },
    { label: 'Turnover/yr', format: 'percent', decimals: 0 },
    { label: 'Sharpe', format: 'number', decimals: 2 },
    { label: 'Lead', format: 'number', decimals: 2 },
    { label: 'Holm p', format: 'probability' },
    { label: '', format: 'text' },
  ];
  const table = fitTable({ columns, rows }, DISPENSABLE_COLUMNS);
  const rest = listed.length > rows.length && `and ${listed.length - rows.length} more in the report`;
  const basis = table.split('\n')[0].includes('Max DD') && drawdownBasis(run);
  return [table, rest, basis && wrap(basis)].filter(Boolean).join('\n');
}
