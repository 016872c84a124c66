// What `explain` prints.
import { counted, field, groupBy, listed, SMALLEST_WEIGHT, tableOf, type TableField } from '../../common/index.js';
import type { Explanation, StrategyExplanation } from '../../run/index.js';
import { wrap } from './print.js';
import { fitTable } from './table.js';

/** With more assets than this, those of no weight are summed up by reason. */
const MOST_ASSETS = 30;
const MOST_LIMITS = 12;

type Asset = StrategyExplanation['assets'][number];
type Limit = StrategyExplanation['binding'][number];

const percent = (
  label: string,
  key: 'weight' | 'riskShare' | 'mean' | 'stdev',
  decimals: number,
): TableField<Asset> => ({
  ...field<Asset>(label, { format: 'percent', decimals }, key),
  optional: true,
});

const ASSET_FIELDS: TableField<Asset>[] = [
  field('Asset', 'text', 'asset'),
  percent('Weight', 'weight', 2),
  percent('Share\nof risk', 'riskShare', 1),
  percent('Mean', 'mean', 2),
  percent('Standard\ndeviation', 'stdev', 2),
  field('Reason', 'text', 'reason'),
];

const LIMIT_FIELDS: TableField<Limit>[] = [
  field('Constraint', 'text', 'constraint'),
  field('On', 'text', ({ constraint, asset, name }) => asset ?? (name === constraint ? '' : name)),
  field('Limit', 'number', ({ side, limit }) => `${side === 'max' ? '≤' : '≥'} ${Number(limit.toPrecision(4))}`),
  field('Shadow price', 'number', ({ price }) => String(Number(price.toPrecision(3)))),
];

export function explanationText({ strategies }: Explanation): string {
  const key = [
    strategies.some(({ riskMeasure }) => riskMeasure) &&
      'Means and standard deviations are estimates for one period of the window.',
    strategies.some(({ binding }) => binding.length > 0) &&
      'A shadow price is the rate at which the objective improves as that limit alone is eased. It holds for small changes.',
  ];
  return [...strategies.map(strategyText), wrap(key.filter(Boolean).join(' '))].join('\n\n\n').trimEnd();
}

function strategyText({ name, date, sentences, assets, binding }: StrategyExplanation): string {
  const isShown = ({ weight }: Asset) => assets.length <= MOST_ASSETS || Math.abs(weight) >= SMALLEST_WEIGHT;
  const shown = assets.filter(isShown).sort((a, b) => b.weight - a.weight);
  const others = [
    ...groupBy(
      assets.filter((asset) => !isShown(asset)),
      ({ reason }) => reason.split(':')[0],
    ),
  ].map(([reason, group]) => wrap(`No weight, ${reason}: ${listed(group.map(({ asset }) => asset))}.`, '  '));
  const rest =
    binding.length > MOST_LIMITS ? `\nand ${counted(binding.length - MOST_LIMITS, 'other')}, which --json lists` : '';
  return [
    [date === null ? name : `${name}, on ${date}`, ...sentences.map((sentence) => wrap(`- ${sentence}`, '  '))].join(
      '\n',
    ),
    [shown.length > 0 && fitTable(tableOf(shown, ASSET_FIELDS), ['Standard\ndeviation', 'Mean']), ...others]
      .filter(Boolean)
      .join('\n'),
    binding.length > 0 && fitTable(tableOf(binding.slice(0, MOST_LIMITS), LIMIT_FIELDS), []) + rest,
  ]
    .filter(Boolean)
    .join('\n\n');
}
