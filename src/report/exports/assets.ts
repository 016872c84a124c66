// Tables of the assets, and of where the returns came from.
import { field, InputError } from '../../common/index.js';
import {
  ASSET_METRICS,
  statementOf,
  type AssetStatistics,
  type Run,
  type Statement,
  type StrategyEvaluation,
} from '../../evaluate/index.js';
import { metricColumn, RATIO } from '../page/tables.js';
import { column, exportTable, keyed, rowName, type ExportField, type ExportTable } from './columns.js';
import { strategyName, type Source } from './source.js';

const lacking = ({ id, assets }: Run, figures: string): InputError =>
  new InputError(
    'BAD_OPTIONS',
    assets.length === 0
      ? `Run ${id} is of return series, and has no assets. Use --table metrics.`
      : `Run ${id} was stored by an earlier release, without ${figures}. Run its study again.`,
  );

function assetStatisticsOf(run: Run): AssetStatistics {
  if (run.assetStatistics) return run.assetStatistics;
  throw lacking(run, "the assets' figures");
}

export function assets({ run }: Source): ExportTable {
  type Row = AssetStatistics['metrics'][number];
  return exportTable(assetStatisticsOf(run).metrics, [
    rowName('asset', 'Asset', 'name'),
    column('observations', 'Periods', 'integer', 'observations'),
    ...ASSET_METRICS.map((key) => keyed<Row>(key, { column: metricColumn(key), of: (asset) => asset[key] })),
  ]);
}

export function correlations({ run }: Source): ExportTable {
  const { assets: names, values } = assetStatisticsOf(run).correlations;
  const fields = names.map((name, j) => column(name, name, RATIO, (i: number) => values[i][j]));
  return exportTable([...names.keys()], [rowName('asset', 'Asset', (i: number) => names[i]), ...fields]);
}

export function attribution(source: Source): ExportTable {
  type Row = Partial<Statement> & { readonly name: string };
  const { assets: names, strategies } = source.run;
  if (!strategies.some((strategy) => strategy.attribution)) throw lacking(source.run, 'the gains by asset');
  const totals: ExportField<Row>[] = [
    column('startingValue', 'Starting value', 'number', 'startingValue'),
    column('flows', 'Deposits and withdrawals', 'number', 'flows'),
    column('gains', 'Gains on assets', 'number', 'gains'),
    column('interest', 'Interest', 'number', 'interest'),
    column('costs', 'Costs', 'number', 'costs'),
    column('finalValue', 'Final value', 'number', 'finalValue'),
  ];
  const gains = names.map((asset, j) =>
    keyed(
      `gains.${asset}`,
      field<Row>(asset, 'number', ({ assets }) => assets?.[j]),
      { aliases: [asset] },
    ),
  );
  return exportTable<Row>(
    strategies.map((strategy) => ({ name: strategy.name, ...statementOf(strategy) })),
    [strategyName(source, ({ name }) => name), ...totals, ...gains],
    totals.map((total) => total.column.key),
  );
}

export function factors(source: Source): ExportTable {
  const { run, evaluation } = source;
  if (!run.factors)
    throw new InputError(
      'BAD_OPTIONS',
      `Run ${run.id} has no factors. Set evaluation.factors in its study, and run it again.`,
    );
  const betas = Object.keys(run.factors).map((name) =>
    keyed(
      `beta.${name}`,
      field<StrategyEvaluation>(name, RATIO, ({ factors }) => factors?.betas[name]),
      { aliases: [name] },
    ),
  );
  return exportTable(evaluation.strategies, [
    strategyName(source, ({ name }) => name),
    column('alpha', 'Alpha', 'percent', ({ factors }) => factors?.alpha),
    column('tStatistic', 't-statistic', RATIO, ({ factors }) => factors?.tStatistic),
    ...betas,
    column('rSquared', 'R-squared', RATIO, ({ factors }) => factors?.rSquared),
  ]);
}
