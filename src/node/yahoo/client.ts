import { createRequire } from 'node:module';
import { DateTime } from 'luxon';
import type * as YahooPackage from 'yahoo-finance2';
import { z } from 'zod';
import { InputError, TailwalkError } from '../../common/index.js';
import { DAY_MS } from '../../data/index.js';
import type { PriceHistory } from './cache.js';
import { patientFetch, TOO_FAR_BACK, type Network } from './patient-fetch.js';

// In the command's script, a default import would give all of the package's exports.
const { default: YahooFinance } = createRequire(import.meta.url)('yahoo-finance2') as typeof YahooPackage;

const CONCURRENT_REQUESTS = 4;
const CENTURY_MS = 36_499 * DAY_MS;

const instant = z.union([z.date().transform(Number), z.number().transform((seconds) => 1000 * seconds)]);
const prices = z.array(z.number().nullable()).optional();

/** Only what is used: the package's own check rejects a reply for any oddity, such as a null currency. */
const chartSchema = z.object({
  meta: z.object({
    currency: z.string().nullish(),
    exchangeTimezoneName: z.string().refine((zone) => DateTime.fromMillis(0, { zone }).isValid),
    currentTradingPeriod: z.object({ regular: z.object({ start: instant, end: instant }) }).optional(),
  }),
  timestamp: z.array(instant).default([]),
  indicators: z.object({
    quote: z.array(z.object({ close: prices })),
    adjclose: z.array(z.object({ adjclose: prices })).optional(),
  }),
});

function toHistory(chart: z.output<typeof chartSchema>, symbol: string, from: string, now: number): PriceHistory {
  const { meta, timestamp, indicators } = chart;
  const adjustedCloses = indicators.adjclose?.[0]?.adjclose;
  const adjusted = adjustedCloses?.some(Boolean) ?? false;
  // Never some of each: a raw close among adjusted ones would be a false jump.
  const traded = indicators.quote[0]?.close ?? [];
  const closes = (adjusted ? adjustedCloses : traded) ?? [];
  const session = meta.currentTradingPeriod?.regular;
  const dayOf = (time: number) => DateTime.fromMillis(time, { zone: meta.exchangeTimezoneName }).toISODate() ?? '';
  const openDay = session && now >= session.start && now < session.end ? dayOf(now) : undefined;
  const rowOfDate = new Map<string, number>();
  timestamp.map(dayOf).forEach((date, i) => {
    if (typeof closes[i] === 'number' && date >= from && date !== openDay) rowOfDate.set(date, i);
  });
  if (rowOfDate.size === 0) throw new InputError('NO_VALUES', 'Yahoo has no prices for these dates');
  const downloadedOn = new Date(now).toISOString().slice(0, 10);
  const rows = [...rowOfDate.values()];
  const days = {
    dates: [...rowOfDate.keys()],
    closes: rows.map((i) => Number(closes[i])),
    traded: rows.map((i) => traded[i] ?? null),
  };
  return { format: 1, symbol, currency: meta.currency ?? null, adjusted, from, downloadedOn, ...days };
}

/** Gives a function that downloads one symbol's daily closes, from a date to the last finished session. */
export function yahooClient(network: Network): (symbol: string, from: string) => Promise<PriceHistory> {
  const silent = () => undefined;
  const yahoo = new YahooFinance({
    fetch: patientFetch(network),
    logger: { info: silent, warn: silent, error: silent, debug: silent, dir: silent },
    queue: { concurrency: CONCURRENT_REQUESTS },
    validation: { logErrors: false },
    versionCheck: false,
  });
  const chartSince = async (symbol: string, start: number): Promise<unknown> => {
    const [period1, period2] = [new Date(start), new Date(network.now())];
    const query = { period1, period2, interval: '1d', includePrePost: false, return: 'object' } as const;
    try {
      return await yahoo.chart(encodeURIComponent(symbol), query, { validateResult: false });
    } catch (error) {
      // Any error but ours is the package stumbling over the reply's form.
      if (!(error instanceof TailwalkError)) return undefined;
      const earliest = network.now() - CENTURY_MS;
      if (error.code === TOO_FAR_BACK && start < earliest - DAY_MS) return chartSince(symbol, earliest);
      throw error;
    }
  };
  return async (symbol, from) => {
    // Yahoo cuts by instant, and a day begins in Auckland long before it does in UTC.
    const chart = chartSchema.safeParse(await chartSince(symbol, Date.parse(from) - DAY_MS));
    if (!chart.success) throw new TailwalkError('DOWNLOAD_FAILED', "Yahoo's reply is not in the expected form");
    return toHistory(chart.data, symbol, from, network.now());
  };
}
