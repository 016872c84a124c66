import { checkAssets, defineStrategy, parameters, weightsByName, z } from '../src/plugin/api.js';

/** A gross exposure above this is more likely in percent. */
const MOST_LIKELY_LEVERAGE = 20;

/** The remainder is cash in any case, so a column for it is passed over. */
const isCash = (column: string) => column.toLowerCase() === 'cash';

export default defineStrategy({
  name: 'weights',
  summary: 'Trades to target weights that were made elsewhere, once for each row of a series.',
  params: z.strictObject({
    series: parameters.series.describe(
      'The name of the series of weights. An empty cell counts as 0, and the remainder is held in cash.',
    ),
  }),
  needsHistory: false,
  setsExposure: true,
  reads: ({ series }) => [series],
  validate(setting, { series }) {
    const held = (setting.series?.[series] ?? []).filter((column) => !isCash(column));
    return checkAssets(setting, `the series ${series}`, Object.fromEntries(held.map((asset) => [asset, 1])));
  },
  allocate({ series, window, state, warn }, { series: name }) {
    const row = series[name].latestRow();
    if (!row) {
      warn(
        'NO_WEIGHTS_YET',
        `No row of ${name} is known yet, so all is cash. To test only from its first row, set start.`,
      );
      return {};
    }
    if (row.isTooOld || row.date === state.tradedRow) return 'hold';
    const stated = Object.entries(row.values).filter(([column]) => !isCash(column) || window.assets.includes(column));
    const weights = weightsByName(window, Object.fromEntries(stated));
    if (Object.keys(row.values).length === 0)
      warn(
        'EMPTY_WEIGHTS',
        `The row for ${row.date} is empty, so everything is sold. To hold instead, remove the row.`,
      );
    if (weights.reduce((total, weight) => total + Math.abs(weight), 0) > MOST_LIKELY_LEVERAGE)
      warn(
        'UNIT_SLIP',
        `The weights for ${row.date} are far above 1. If they are percentages, set series.${name}.unit: percent.`,
      );
    state.tradedRow = row.date;
    return weights;
  },
});
