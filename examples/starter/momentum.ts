import { defineStrategy, z } from 'tailwalk';

export default defineStrategy({
  name: 'momentum',
  summary: 'Holds the assets that rose most lately, in equal parts.',
  params: z.object({
    lookback: z.int().min(1).default(26).describe('How many of the latest returns count.'),
    share: z.number().gt(0).max(1).default(0.3).describe('The share of the assets to hold.'),
  }),
  // Called once, before any work. Return a sentence to refuse the study.
  validate: ({ window }, { lookback }) =>
    lookback > window
      ? `lookback is ${lookback}, but the window holds ${window} returns. Lower lookback, or raise window.`
      : undefined,
  // `window` holds the past alone. Return weights that sum to one: by name, or in the order of window.assets.
  allocate({ window }, { lookback, share }) {
    const growthOf = (asset: string) =>
      window
        .column(asset)
        .slice(-lookback)
        .reduce((growth, periodReturn) => growth * (1 + periodReturn), 1);
    const ranked = window.assets
      .map((asset) => ({ asset, growth: growthOf(asset) }))
      .sort((a, b) => b.growth - a.growth);
    const winners = ranked.slice(0, Math.ceil(share * ranked.length));
    return Object.fromEntries(winners.map(({ asset }) => [asset, 1 / winners.length]));
  },
});
