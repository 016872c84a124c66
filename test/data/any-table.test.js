// One random table, written in every layout and with helper columns, must read back as the same numbers.
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { days, lines, near, read, seeded } from './fixtures.js';

const NAMES = ['KO', 'Nestlé', 'S&P 500', 'Fund B'];
const CODES = ['10107', '14593', '59328', '93436'];

const monthEnds = (year, count) =>
  Array.from({ length: count }, (_, t) => new Date(Date.UTC(year, t + 1, 0)).toISOString().slice(0, 10));

/** Random walks, with what a vendor would write beside them. */
function tableOf(seed, isMonthly) {
  const random = seeded(seed);
  const [count, length, year] = [2 + (seed % 3), 36 + Math.floor(40 * random()), 1975 + Math.floor(45 * random())];
  const dates = isMonthly ? monthEnds(year, length) : days(`${year}-03-01`, length);
  const rounded = (value) => Number(value.toFixed(4));
  const bars = Array.from({ length: count }, () => {
    let close = 20 + 400 * random();
    return dates.map(() => {
      const open = rounded(close * (1 + 0.004 * (random() - 0.5)));
      close = rounded(close * (1 + 0.06 * (random() - 0.5)));
      const [high, low] = [
        Math.max(open, close) * (1 + 0.01 * random()),
        Math.min(open, close) * (1 - 0.01 * random()),
      ];
      return { open, high: rounded(high), low: rounded(low), close, volume: Math.round(1e5 * 20 ** random()) };
    });
  });
  const assets = [...bars.keys()];
  const helpers = {
    period: (t) => dates[t].slice(0, 7).replace('-', ''),
    zeile: (t) => t + 1,
    serial: (t) => Date.parse(dates[t]) / 864e5 + 25_569,
    Stück: (t) => bars[0][t].volume,
    recession: (t) => (t % 7 > 4 ? 1 : 0),
    Tag2: (t) => new Date(dates[t]).toUTCString().slice(5, 16),
    remark: (t) => (t % 5 ? '' : 'checked'),
  };
  const chosen = Object.entries(helpers).filter(() => random() < 0.4);
  return {
    dates,
    bars,
    assets,
    rows: [...dates.keys()],
    price: (j, t) => bars[j][t].close,
    growth: (j, t) => bars[j][t].close / bars[j][t - 1].close - 1,
    helperNames: chosen.map(([name]) => name),
    helpersAt: (t) => chosen.map(([, write]) => write(t)),
    long: (write) => assets.flatMap((j) => dates.map((date, t) => write(j, t, date))),
    perAsset: (write) => Object.fromEntries(assets.map((j) => [`${CODES[j]}.csv`, csv(write(bars[j]))])),
  };
}

const csv = (rows) => lines(rows.map(String));
const packed = (date) => date.replaceAll('-', '');
const american = (date) => `${date.slice(5, 7)}/${date.slice(8)}/${date.slice(0, 4)}`;
const ohlcv = ({ open, high, low, close, volume }) => [open, high, low, close, volume];
const wideRows = ({ dates, assets, price, helperNames, helpersAt }, spell = String) => [
  ['Date', ...helperNames.slice(0, 2), ...assets.map((j) => NAMES[j]), ...helperNames.slice(2)],
  ...dates.map((date, t) => [
    spell(date),
    ...helpersAt(t).slice(0, 2),
    ...assets.map((j) => price(j, t)),
    ...helpersAt(t).slice(2),
  ]),
];
/** A 2-for-1 split, whose factor is exact in floating point. */
const splitFactor = (j, t) => (j === 0 && t < 10 ? 2 : 1);

const LAYOUTS = {
  wide: { write: (table) => csv(wideRows(table)) },
  'wide, newest first': { write: (table) => csv([wideRows(table)[0], ...wideRows(table).slice(1).reverse()]) },
  'wide, with no header': {
    options: { header: 'none' },
    names: ['Column 2', 'Column 3', 'Column 4', 'Column 5'],
    write: ({ dates, assets, price, helpersAt }) =>
      csv(dates.map((date, t) => [date, ...assets.map((j) => price(j, t)), ...helpersAt(t)])),
  },
  "Shiller's dates": {
    isMonthly: true,
    write: (table) => csv(wideRows(table, (date) => Number(date.slice(0, 7).replace('-', '.')))),
  },
  Parquet: {
    write(table) {
      const [header, ...rows] = wideRows(table, (date) => new Date(date));
      const typeOf = (value) => (value instanceof Date ? 'TIMESTAMP' : typeof value === 'string' ? 'STRING' : 'DOUBLE');
      const columnData = header.map((name, j) => ({ name, data: rows.map((row) => row[j]), type: typeOf(rows[0][j]) }));
      return new Uint8Array(parquetWriteBuffer({ columnData }));
    },
  },
  long: {
    write: ({ long, price, helperNames, helpersAt }) =>
      csv([
        ['symbol', 'date', ...helperNames, 'close'],
        ...long((j, t, date) => [NAMES[j], date, ...helpersAt(t), price(j, t)]),
      ]),
  },
  'long, with codes and bars under unknown headers': {
    names: CODES,
    write: ({ long, bars, helperNames, helpersAt }) =>
      csv([
        ['päivä', ...helperNames, 'osake', 'avaus', 'ylin', 'alin', 'päätös', 'vaihto'],
        ...long((j, t, date) => [date, ...helpersAt(t), CODES[j], ...ohlcv(bars[j][t])]),
      ]),
  },
  'stacked by pandas': {
    write: ({ long, bars }) =>
      csv([
        ['', '', 'Close', 'Volume'],
        ...long((j, t, date) => [date, NAMES[j], bars[j][t].close, bars[j][t].volume]),
      ]),
  },
  'one asset a file': {
    names: CODES,
    write: ({ perAsset, dates, helperNames, helpersAt }) =>
      perAsset((bars) => [
        ['Date,Open,High,Low,Close,Volume', ...helperNames],
        ...bars.map((bar, t) => [dates[t], ...ohlcv(bar), ...helpersAt(t)]),
      ]),
  },
  'bars under unknown headers, close first and newest first': {
    names: CODES,
    write: ({ perAsset, dates, helperNames, helpersAt }) =>
      perAsset((bars) => [
        ['วันที่,ล่าสุด,ราคาเปิด,สูงสุด,ต่ำสุด', ...helperNames],
        ...bars.map(({ close, open, high, low }, t) => [dates[t], close, open, high, low, ...helpersAt(t)]).reverse(),
      ]),
  },
  'bars with no header': {
    names: CODES,
    write: ({ perAsset, dates }) =>
      perAsset((bars) => bars.map((bar, t) => [dates[t].replaceAll('-', '.'), '00:00', ...ohlcv(bar)])),
  },
  ...Object.fromEntries(
    ['', '000', '000000', '000000000'].map((zeros) => [
      `bars stamped in units of 1/1${zeros} second`,
      {
        names: CODES,
        write: ({ perAsset, dates }) =>
          perAsset((bars) =>
            bars.map((bar, t) => [
              Date.parse(dates[t]) / 1000 + zeros,
              ...ohlcv(bar),
              Date.parse(dates[t]) / 1000 + 86_399 + zeros.replaceAll('0', '9'),
              7 + (t % 9),
            ]),
          ),
      },
    ]),
  ),
  'intraday bars, in any order': {
    options: { frequency: 'daily' },
    write: ({ dates, assets, bars }) =>
      csv([
        ['Date', 'Time', ...assets.map((j) => NAMES[j])],
        ...Object.entries({ '9:30': 'open', '16:00': 'close', '12:00': 'high' }).flatMap(([time, field]) =>
          dates.map((date, t) => [date, time, ...assets.map((j) => bars[j][t][field])]),
        ),
      ]),
  },
  'two header rows': {
    write: ({ dates, assets, bars }) =>
      csv([
        ['', ...assets.flatMap((j) => [NAMES[j], ''])],
        ['Date', ...assets.flatMap(() => ['Close', 'Volume'])],
        ...dates.map((date, t) => [date, ...bars.flatMap((own) => [own[t].close, own[t].volume])]),
      ]),
  },
  'joined headers': {
    write: ({ dates, assets, bars }) =>
      csv([
        ['Date', ...assets.flatMap((j) => [`${NAMES[j]}.Close`, `${NAMES[j]}.Volume`])],
        ...dates.map((date, t) => [date, ...bars.flatMap((own) => [own[t].close, own[t].volume])]),
      ]),
  },
  'side by side, every other one newest first': {
    write: ({ dates, assets, bars, rows }) =>
      csv([
        assets.flatMap((j) => [NAMES[j], '', '', '']),
        assets.flatMap(() => ['Date', 'PX_LAST', 'PX_VOLUME', '']),
        ...rows.map((row) =>
          assets.flatMap((j, _, __, t = j % 2 ? rows.length - 1 - row : row) => [
            american(dates[t]),
            bars[j][t].close,
            bars[j][t].volume,
            '',
          ]),
        ),
      ]),
  },
  'dates along the top, after labels and under a title': {
    write(table) {
      const [[, ...names], ...rows] = wideRows({ ...table, helperNames: [], helpersAt: () => [] });
      const volumes = ['', 'Stück', ...table.bars[0].map(({ volume }) => volume)];
      return csv([
        ['Closing prices'],
        [],
        ['Sector', 'Security', ...table.dates],
        ...names.map((name, j) => ['Banks', name, ...rows.map((row) => row[j + 1])]),
        volumes,
        ['Source: us'],
      ]);
    },
  },
  'a fact sheet': {
    isMonthly: true,
    options: { kind: 'returns' },
    write({ dates, assets, growth }) {
      const years = [...new Set(dates.map((date) => date.slice(0, 4)))];
      const cell = (j, t) => (t > 0 && t < dates.length ? `${100 * growth(j, t)}%` : '');
      const rowOf = (year, k, j) => [
        year,
        NAMES[j],
        ...Array.from({ length: 12 }, (_, month) => cell(j, 12 * k + month)),
        '9.9%',
      ];
      return csv([
        ['Year,Fonds,Jan,Feb,Mär,Apr,Mai,Jun,Jul,Aug,Sep,Okt,Nov,Dez,YTD'],
        ...years.flatMap((year, k) => assets.map((j) => rowOf(year, k, j))),
      ]);
    },
  },
  'CRSP prices': {
    names: CODES,
    write: ({ long, price, helperNames, helpersAt }) =>
      csv([
        ['PERMNO,date,PRC,CFACPR', ...helperNames],
        ...long((j, t, date) => [
          CODES[j],
          packed(date),
          (t % 4 ? 1 : -1) * price(j, t) * splitFactor(j, t),
          splitFactor(j, t),
          ...helpersAt(t),
        ]),
      ]),
  },
  'CRSP returns': {
    names: CODES,
    options: { kind: 'returns' },
    write: ({ long, price, growth }) =>
      csv([
        ['PERMNO,date,DLRET,PRC,RET,vwretd'],
        ...long((j, t, date) => [CODES[j], date, '', price(j, t), t ? growth(j, t) : 'C', 0.01]),
      ]),
  },
  Compustat: {
    write: ({ long, price }) =>
      csv([
        ['gvkey,iid,datadate,tic,ajexdi,prccd,trfd'],
        ...long((j, t, date) => [
          CODES[j],
          '01',
          packed(date),
          NAMES[j],
          splitFactor(j, t),
          (price(j, t) * splitFactor(j, t)) / (1 + t / 100),
          1 + t / 100,
        ]),
      ]),
  },
};

describe('a random table reads back as the same numbers', () => {
  test.each(Object.entries(LAYOUTS))('%s', (_, { write, isMonthly, options, names = NAMES }) =>
    fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const table = tableOf(seed, isMonthly);
        const { market, warnings } = await read(write(table), options);
        expect(market).toMatchObject({ assets: names.slice(0, table.assets.length), dates: table.dates.slice(1) });
        expect([...market.returns]).toEqual(
          near(table.rows.slice(1).flatMap((t) => table.assets.map((j) => table.growth(j, t)))),
        );
        expect(warnings).toEqual([]);
      }),
      { seed: 1871, numRuns: 12, endOnFailure: true },
    ),
  );
});
