const seconds = (instant) => Date.parse(instant) / 1000;

/** The body of a chart reply. `bars` maps an instant to its adjusted close; the raw close is twice that. */
export function chart(bars, { currency = 'USD', zone = 'America/New_York', adjusted = true, session } = {}) {
  const closes = Object.values(bars);
  const [start, end] = (session ?? ['2021-03-01T14:30Z', '2021-03-01T21:00Z']).map(seconds);
  const period = { timezone: 'EST', start, end, gmtoffset: -18000 };
  const meta = {
    currency,
    symbol: 'ANY',
    exchangeName: 'NYQ',
    instrumentType: 'EQUITY',
    firstTradeDate: 0,
    regularMarketTime: end,
    gmtoffset: -18000,
    timezone: 'EST',
    exchangeTimezoneName: zone,
    regularMarketPrice: 1,
    priceHint: 2,
    currentTradingPeriod: { pre: period, regular: period, post: period },
    dataGranularity: '1d',
    range: '',
    validRanges: ['1d'],
  };
  if (closes.length === 0)
    return { chart: { result: [{ meta, indicators: { quote: [{}], adjclose: [{}] } }], error: null } };
  const close = closes.map((value) => value && 2 * value);
  const indicators = {
    quote: [{ open: close, high: close, low: close, close, volume: close }],
    ...(adjusted && { adjclose: [{ adjclose: closes }] }),
  };
  return { chart: { result: [{ meta, timestamp: Object.keys(bars).map(seconds), indicators }], error: null } };
}

export const BARS = { '2021-03-10T14:30Z': 10, '2021-03-11T14:30Z': 11, '2021-03-12T14:30Z': 12.1 };

export const unknownSymbol = () =>
  Response.json(
    { chart: { result: null, error: { code: 'Not Found', description: 'No data found, symbol may be delisted' } } },
    { status: 404 },
  );

export const symbolIn = (url) => decodeURIComponent(new URL(url).pathname.split('/').at(-1));
