import type { Tabular } from '../report/table-formats.js';
import type { Outcome } from '../study/execute.js';
import { fitTable } from './print.js';

const MOST_ROWS = 30;

/** What a narrow terminal does without, in that order. */
const DISPENSABLE_COLUMNS = ['Turnover/yr', 'Vol', 'Max DD', 'CAGR'];

/** By Sharpe ratio. A long list keeps its best, and the benchmark. */
export function ranking({ run, evaluation }: Outcome): string {
  const comparisons = new Map(evaluation.comparisons.map((comparison) => [comparison.strategy, comparison]));
  const ranked = evaluation.strategies
    .map((strategy, i) => ({ ...strategy, entry: run.entries[i] }))
    .filter(({ entry }) => entry.listed || entry.name === run.benchmark)
    .sort((a, b) => (b.metrics.sharpe ?? -Number.MAX_VALUE) - (a.metrics.sharpe ?? -Number.MAX_VALUE));
  const rows = ranked.flatMap(({ name, metrics, fallbacks, entry }, i) => {
    if (i >= MOST_ROWS && name !== run.benchmark) return [];
    const { sharpeDifference = null, adjustedPValue = null } = comparisons.get(name) ?? {};
    const notes = [
      name === run.benchmark && 'benchmark',
      entry.status !== 'ok' && entry.status,
      fallbacks > 0 && `${fallbacks} fell back`,
    ];
    const { cagr, volatility, maxDrawdown, annualTurnover, sharpe } = metrics;
    return [
      [
        i + 1,
        name,
        cagr,
        volatility,
        maxDrawdown,
        annualTurnover,
        sharpe,
        sharpeDifference,
        adjustedPValue,
        notes.filter(Boolean).join(', '),
      ],
    ];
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
  const rest = ranked.length > rows.length ? `\nand ${ranked.length - rows.length} more in the report` : '';
  return fitTable({ columns, rows }, DISPENSABLE_COLUMNS) + rest;
}
