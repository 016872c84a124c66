import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { costModelOf } from '../../src/costs/index.js';
import { allocate, InputError, runStudy } from '../../src/index.js';
import { Random, sum } from '../../src/math/index.js';
import { expectClose, scripted, walk } from '../backtest/support.js';
import { cli, folderWith, numbersOf, query, randomData, weekdays } from '../helpers.js';

const impact = { volume: 'volume' };
const data = randomData(1, 40, 3);
const volumes = (values, more) => ({ volume: { dates: ['2001-01-02'], values, ...more } });
const series = volumes({ A0: [1e6], A1: [2e6], A2: [4e6] });
const base = { data, series, window: 10, initialWealth: 1e4, costs: { impact } };
const only = (weights) => ({ use: 'fixed-weights', params: { weights } });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function stdev(values) {
  const mean = sum(values) / values.length;
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}

/** Of weekly rows from `first` to `last`. */
const dailyStdev = ({ returns }, j, first, last) =>
  stdev(returns.slice(first, last + 1).flatMap((row) => (Number.isNaN(row[j]) ? [] : row[j]))) * Math.sqrt(52 / 252);

const lawOf = (amount, sigma, volume) => sigma * Math.abs(amount) * Math.sqrt(Math.abs(amount) / volume);

describe('the account', () => {
  test('a first purchase is the a that a + k·σ·a·√(a/V) pays for', async () => {
    const initialWealth = 250_000 + 0.7 * lawOf(250_000, dailyStdev(data, 0, 0, 9), 1e6);
    const costs = { impact: { ...impact, coefficient: 0.7 } };
    const { periods } = await walk({ ...base, initialWealth, costs }, scripted([1, 0, 0]));
    expectClose(periods[0].trades, [250_000, 0, 0], 7);
  });

  test('σ of a monthly window on daily data is that of its months, times √(12/252)', async () => {
    const daily = randomData(2, 200, 1, weekdays(200));
    const window = { length: 4, frequency: 'monthly' };
    const { periods, rebalances } = await walk({ ...base, data: daily, window, start: '2001-07-17' });
    const months = ['04', '05', '06', '07'].map((month) =>
      daily.returns
        .filter((_, t) => daily.dates[t].slice(5, 7) === month && daily.dates[t] <= rebalances[0].date)
        .reduce((growth, [r]) => growth * (1 + r), 1),
    );
    const expected = lawOf(periods[0].trades[0], stdev(months) * Math.sqrt(12 / 252), 1e6);
    expect(periods[0].tradingCost).toBeCloseTo(expected, 9);
  });

  test('every trade pays the law with the latest decision’s σ and the volume known then, under any mix of rules', async () => {
    const seen = { lagged: 0, flows: 0, forced: 0, followed: 0 };
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random('impact', seed);
      const pick = (...choices) => choices[random.integer(choices.length)];
      const market = { ...randomData(seed, 60, 5), maxGap: 0 };
      market.returns.forEach((row, t) => (t < 15 ? (row[3] = NaN) : t >= 40 && (row[4] = NaN)));
      const { dates, assets, returns } = market;
      const table = dates.map(() => assets.map(() => 1e5 * (1 + random.integer(50))));
      const [late, expanding, lag] = [pick(0, 1), pick(false, true), pick(0, 1, 3)];
      const study = {
        data: market,
        series: { volume: { dates, assets, values: table, delay: 7 * late } },
        window: { length: 10, expanding },
        initialWealth: 1e6,
        rebalance: { every: pick(1, 2, 7), lag },
        costs: { bps: 5, impact, minTrade: pick(0, 2e4), delistingLoss: pick(0, 0.3) },
        flows: pick([], [{ every: 'month', amount: 5e4 }]),
        ...pick({}, { cash: { reserve: 0.2 } }, { cashAsset: 'Cash' }),
        strategies: [
          {
            name: 'own',
            ...pick(
              { use: 'equal-weight' },
              { use: 'equal-weight', select: [{ by: 'return', top: 2 }] },
              { use: 'mean-variance', constraints: { minWeight: -0.2 }, costs: { amortize: 2 } },
            ),
          },
          { use: 'blend', params: { shares: { own: 1 } }, rebalance: { every: 1 } },
        ],
      };
      const events = [];
      const { strategies } = await runStudy(study, { workers: 1, onEvent: (event) => events.push(event) });
      const copied = new Map(strategies[1].rebalances.map(({ date, weights }) => [date, weights]));
      for (const { name, rebalances, delistings, wealth, status } of strategies) {
        expect(status).toBe('ok');
        const decisions = rebalances.map(({ date }) => dates.indexOf(date));
        const periods = events.filter(({ type, strategy }) => type === 'period' && strategy === name);
        const holdings = assets.map(() => 0);
        for (const [k, { period, trades = [] }] of periods.entries()) {
          const row = 9 + k;
          const cost = (amount, j, on, decidedBy) => {
            if (amount === 0) return 0;
            const last = decisions.findLast((t) => t <= decidedBy);
            const first = !expanding ? last - 9 : last >= 24 ? 15 : 0;
            return 5e-4 * Math.abs(amount) + lawOf(amount, dailyStdev(market, j, first, last), table[on - late][j]);
          };
          const forced = delistings.find(({ date }) => date === dates[row + 1])?.proceeds ?? 0;
          const amounts = assets.map((_, j) => (trades[j] ?? 0) + (j === 4 ? forced : 0));
          const decidedBy = name === 'own' && lag > 0 ? row - 1 : row;
          const paid = sum(amounts.map((amount, j) => cost(amount, j, row, decidedBy))) + cost(forced, 4, row + 1, row);
          expect(period.tradingCost, `seed ${seed}, ${name}, row ${row}`).toBeCloseTo(paid, 6);
          if (name !== 'own') continue;

          // A follower keeps these books again, so it must find the same drifted weights.
          const isDrifting = !rebalances.some(({ tradedOn }) => tradedOn === dates[row]);
          const drifted = holdings.map((value) => value / wealth[k]);
          if (isDrifting) expectClose(copied.get(dates[row]).slice(0, 5), drifted, 11);
          amounts.forEach((amount, j) => (holdings[j] = (holdings[j] + amount) * (1 + returns[row + 1][j]) || 0));
          seen.lagged += Number(lag > 1 && paid > 0);
          seen.flows += Number(isDrifting && period.flow > 0 && paid > 0);
          seen.forced += Number(forced !== 0);
          seen.followed += Number(isDrifting);
        }
      }
    }
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
  });

  test('later volumes and returns change nothing earlier', async () => {
    const wealthWith = async (factor) => {
      const returns = data.returns.map((row, t) => row.map((r) => (t > 25 ? factor * r : r)));
      const values = data.dates.map((_, t) => data.assets.map(() => (t > 24 ? factor : 1) * 1e5));
      const volume = { dates: data.dates, assets: data.assets, values };
      const study = { ...base, data: { ...data, returns }, series: { volume }, rebalance: { lag: 1 } };
      return (await walk({ ...study, costs: { impact, amortize: 2 } }, 'mean-variance')).wealth;
    };
    const [one, other] = [await wealthWith(1), await wealthWith(3)];
    expect(one.slice(0, 17)).toEqual(other.slice(0, 17));
    expect(one[17]).not.toBe(other[17]);
  });

  test("a strategy's own impact replaces the study's whole, and null lifts it", async () => {
    const own = [undefined, impact, null, { ...impact, coefficient: 1 }, { ...impact, coefficient: 0 }];
    const { strategies } = await runStudy({
      ...base,
      costs: { impact: { ...impact, coefficient: 3 } },
      strategies: own.map((impact, i) => ({ use: 'equal-weight', name: `s${i}`, costs: { impact } })),
    });
    const [tripled, plain, lifted, one, zero] = strategies.map(({ metrics }) => metrics.costsPaid);
    expect([plain, lifted, zero]).toEqual([one, 0, 0]);
    expect(tripled / plain).toBeCloseTo(3, 1);
  });

  test('a walk that is broken off at a checkpoint, or put on threads, gives the same bits', async () => {
    // It is slow enough for its task to pause between a decision and its trade.
    const tilt = ({ window }) => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
      return window.column(0).at(-1) > 0 ? [0.8, 0.2, 0] : [0.1, 0.3, 0.6];
    };
    const plugin = `export default { name: 'tilt', resumable: true, allocate: ${tilt} };`;
    const rules = { ...base, data: randomData(3, 150, 3), rebalance: { every: 7, lag: 2 } };
    const folder = folderWith({ 'tilt.js': plugin, 'study.json': { ...rules, strategies: ['./tilt.js'] } });
    const [study, db, stop] = [join(folder, 'study.json'), join(folder, 'runs.db'), new AbortController()];
    const onEvent = ({ type, strategy }) => type === 'period' && strategy === 'tilt' && stop.abort();
    await expect(runStudy(study, { db, workers: 1, signal: stop.signal, onEvent })).rejects.toThrow();
    expect(await query(db, 'SELECT 1 FROM tracks WHERE checkpoint IS NOT NULL')).not.toEqual([]);
    const resumed = await runStudy(study, { db, workers: 1 });
    expect(numbersOf(resumed)).toBe(numbersOf(await runStudy(study, { workers: 2 })));
    const unpaused = await walk(rules, { name: 'tilt', allocate: tilt });
    expect(resumed.strategies[0].wealth).toEqual(unpaused.wealth);
  });
});

describe('the optimiser', () => {
  test("its term is the account's cost as a share of wealth, with the slope and curvature of finite differences", () => {
    const days = Float64Array.of(0);
    const volume = { columns: data.assets, days, values: Float64Array.of(1e6, 2e6, 4e6), delay: 0 };
    const [cost] = costModelOf({ impact }, { market: data, series: { volume } }).trading;
    const on = { row: 3, dailyStdev: (j) => 0.01 * (j + 1) };
    const from = Float64Array.of(0.6, 0.4);
    const oracle = cost.term({ columns: [0, 2], from, wealth: 5e5, on }).parts[0].piece.oracle();
    const at = (x) => {
      const slope = new Float64Array(2);
      return { value: oracle.evaluate(Float64Array.from(x), slope), slope };
    };
    const x = [0.2, 0.9];
    expect(at(x).value).toBeCloseTo((lawOf(2e5, 0.01, 1e6) + lawOf(2.5e5, 0.03, 4e6)) / 5e5, 15);
    for (const j of [0, 1]) {
      const [up, down, here] = [1e-6, -1e-6, 0].map((step) => at(x.with(j, x[j] + step)));
      const column = new Float64Array(2);
      oracle.addCurvature(j, 1, column);
      expect(here.slope[j]).toBeCloseTo((up.value - down.value) / 2e-6, 9);
      expectClose(column, [0, 0].with(j, (up.slope[j] - down.slope[j]) / 2e-6), 9);
    }
  });

  test('with two assets, its optimum is that of a ternary search', async () => {
    const two = randomData(4, 30, 2);
    const study = { ...base, data: two, initialWealth: 1e6, rebalance: { every: 5 }, costs: { impact, amortize: 40 } };
    const { rebalances, periods, wealth } = await walk(study, 'min-variance');
    const rows = two.returns.slice(5, 15);
    const held = two.returns.slice(10, 15).reduce((value, [r]) => value * (1 + r), periods[0].trades[0]) / wealth[5];
    const costOf = (x) => sum([1e6, 2e6].map((V, j) => lawOf(wealth[5] * (x - held), dailyStdev(two, j, 5, 14), V)));
    const objective = (x) => stdev(rows.map(([a, b]) => x * a + (1 - x) * b)) ** 2 + costOf(x) / wealth[5] / 40;
    let [low, high] = [0, 1];
    while (high - low > 1e-10) {
      const third = (high - low) / 3;
      if (objective(low + third) < objective(high - third)) high -= third;
      else low += third;
    }
    expect(Math.abs(low - held)).toBeGreaterThan(0.005);
    expect(rebalances[1].objective).toBeCloseTo(objective(low), 9);
    expect(rebalances[1].weights[0]).toBeCloseTo(low, 4);
  });
});

describe("today's orders", () => {
  const study = { ...base, strategies: [only({ A0: 0.5, A1: 0.5 })] };

  test("pay by today's window, and a large one is named", async () => {
    const { strategies, warnings } = await allocate(study, { holdings: { values: { A2: 4e5 } } });
    const [{ orders, cashLeft }] = strategies;
    expect(orders).toHaveLength(3);
    for (const { asset, amount, cost } of orders) {
      const j = data.assets.indexOf(asset);
      expect(cost).toBeCloseTo(lawOf(amount, dailyStdev(data, j, 30, 39), 1e6 * 2 ** j), 8);
    }
    expect(cashLeft).toBeCloseTo(0, 7);
    const message = expect.stringContaining("today's orders: A purchase of A0 is 20% of a day's volume");
    expect(warnings).toContainEqual({ code: 'LARGE_TRADE', strategy: 'fixed-weights', asset: 'A0', message });
  });

  test('are refused where a holding has no volume', async () => {
    const lacking = { ...study, series: volumes({ A0: [1e6], A1: [1e6] }) };
    await expect(allocate(lacking, { holdings: { values: { A2: 100 } } })).rejects.toThrow(/A2 is traded.*no column/);
  });
});

describe('bad input', () => {
  const dated = (second, more) =>
    volumes({ A0: [1e6, 1e6], A1: [1e6, second], A2: [1e6, 1e6] }, { dates: ['2001-01-02', '2001-06-01'], ...more });

  test.each([
    [{ series: dated(0) }, /A1 is traded on 2001-06-01.*of 2001-06-01, is 0/],
    [{ series: dated(-5) }, /A1 is traded on 2001-06-01.* is -5/],
    [{ series: dated(null, { maxAge: 160 }) }, /A1 is traded on 2001-06-15.*older than the maxAge of 160/],
    [{ series: dated(1e6, { delay: 100 }) }, /A0 is traded on 2001-03-09.*mind its delay/],
    [{ series: volumes({ A0: [1] }), strategies: [only({ A0: 1 })] }, /A1 is traded.*run for comparison/],
    [{ series: { volumes: series.volume } }, /costs.impact.volume names the series "volume".*Did you mean "volumes"/],
    [{ series: { volume: { ...data, values: data.returns, returns: undefined, kind: 'returns' } } }, /Remove the kind/],
    [{ window: 0 }, /window is 0, but the costs.impact of equal-weight needs past returns/],
    [{ costs: { impact: { ...impact, coefficient: -1 } } }, /costs.impact.coefficient/],
  ])('case %# is refused', async (change, message) => {
    const study = JSON.parse(JSON.stringify({ ...base, strategies: ['equal-weight'], ...change }));
    const error = await runStudy(study, { workers: 1 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test('a refusal on a thread has exit status 2, and one that is known at once writes nothing', async () => {
    const study = { ...base, strategies: ['equal-weight', 'cvar'] };
    const folder = folderWith({
      'late.json': { ...study, series: dated(0) },
      'early.json': { ...study, series: volumes({ A0: [1] }) },
    });
    expect((await cli(folder, 'run', 'early.json')).status).toBe(2);
    expect((await cli(folder, 'runs')).stderr).toContain('There is no database');
    const stderr = expect.stringMatching(/late.json.*costs.impact.volume.*A1 is traded/);
    expect(await cli(folder, 'run', 'late.json', '--workers', '2')).toMatchObject({ status: 2, stderr });
  });

  test('an asset that is never traded needs no volume, with amortize too', async () => {
    const own = { use: 'mean-variance', constraints: { bounds: { A2: { max: 0 } } }, costs: { impact, amortize: 2 } };
    const run = (series) => runStudy({ ...base, costs: {}, series, strategies: [own] });
    const [{ wealth, fallbacks, metrics }] = (await run(volumes({ A0: [1e6], A1: [2e6] }))).strategies;
    expect([fallbacks, metrics.costsPaid > 0]).toEqual([0, true]);
    expectClose(wealth, (await run(series)).strategies[0].wealth, 2);
  });

  test('a delisted asset whose volume falls to 0 is sold at that of its last price', async () => {
    const returns = data.returns.map((row, t) => (t >= 21 ? row.with(1, NaN) : row));
    const wealthWith = async (volume) =>
      (await walk({ ...base, data: { ...data, returns, maxGap: 0 }, series: dated(volume) })).wealth;
    expect(data.dates[21]).toBe('2001-06-01');
    expect(await wealthWith(0)).toEqual(await wealthWith(1e6));
  });

  test('a trade is large from a tenth of the volume on', async () => {
    const study = { ...base, rebalance: { every: 'never' }, strategies: [only({ A0: 1 })] };
    const tenth = 1e5 + lawOf(1e5, dailyStdev(data, 0, 0, 9), 1e6);
    expect(codesOf(await runStudy({ ...study, initialWealth: tenth - 1 }))).toEqual([]);
    const { warnings } = await runStudy({ ...study, initialWealth: tenth + 1 });
    expect(warnings).toMatchObject([
      { code: 'LARGE_TRADE', strategy: 'fixed-weights', asset: 'A0', date: data.dates[9] },
    ]);
  });

  test('the default wealth, and a column that counts shares, are doubted', async () => {
    const study = { ...base, strategies: ['equal-weight'] };
    expect(codesOf(await runStudy({ ...study, initialWealth: undefined }))).toEqual(['TINY_IMPACT']);
    const rows = ['2001-01-02', '2001-01-03'].flatMap((date) =>
      data.assets.map((asset) => `${date},${asset},10,1000000`),
    );
    const folder = folderWith({ 'bars.csv': ['Date,Symbol,Close,Volume', ...rows].join('\n') });
    const volume = { file: join(folder, 'bars.csv'), column: 'Volume' };
    expect(codesOf(await runStudy({ ...study, series: { volume } }))).toEqual(['UNIT_SLIP']);
  });
});

test('universes pay impact, with volumes that keep to the calendar under a bootstrap', async () => {
  const universes = { count: 2, assets: 2, periods: 20, blockLength: 4 };
  const strategies = ['equal-weight', { use: 'equal-weight', name: 'free', costs: { impact: null } }];
  const [paying, free] = (await runStudy({ ...base, universes, strategies })).universes.strategies;
  expect([paying.metrics.costsPaid.min > 0, free.metrics.costsPaid.max]).toEqual([true, 0]);
});
