import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allocate as allocateInCore } from '../../src/core.js';
import { allocate } from '../../src/index.js';
import { cli, cliJson, datesEvery, folderWith, randomData } from '../helpers.js';

const dates = datesEvery(7, 3);
const flat = (price) => [price, price, price];
const shop = { data: { dates, prices: { AAPL: flat(10), KO: flat(20) } }, window: 2, strategies: ['equal-weight'] };
const messagesOf = ({ warnings }, code) => warnings.filter((one) => one.code === code).map(({ message }) => message);

describe('strategy', () => {
  const study = {
    data: randomData(1, 70, 4),
    window: 10,
    costs: { bps: 10 },
    rebalance: { lag: 1 },
    strategies: [
      { use: 'mad', window: 30 },
      { use: 'cvar', grid: { confidence: [0.8, 0.9] } },
      { use: 'min-variance', constraints: { maxTurnover: 0.05 } },
      'buy-and-hold',
      { use: 'tuned', params: { among: ['min-variance', 'cvar'] } },
      { use: 'blend', params: { shares: { tuned: 0.5, 'buy-and-hold': 0.5 } }, rebalance: { lag: 1 } },
    ],
  };
  const holdings = { values: { A0: 600, A1: 300 }, cash: 100 };

  test('each alone gets what it gets among all, though another sets the start', async () => {
    const all = await allocate(study, { holdings });
    for (const one of all.strategies)
      expect((await allocate(study, { holdings, strategy: one.name })).strategies).toEqual([one]);
  });

  test("a grid's name stands for its cells, in the core too", async () => {
    const { strategies } = await allocateInCore(study, { strategy: ['tuned', 'cvar'] });
    expect(strategies.map(({ name }) => name)).toEqual(['cvar confidence=0.8', 'cvar confidence=0.9', 'tuned']);
  });

  test('nothing else is computed', async () => {
    const asked = new Set();
    const spy = (name) => ({ name, allocate: () => asked.add(name) && [1, 0] });
    const strategies = [spy('idle'), spy('followed'), { use: 'blend', params: { shares: { followed: 1 } } }];
    await allocate({ ...shop, strategies }, { strategy: 'blend' });
    expect([...asked]).toEqual(['followed']);
  });

  test('trouble in what it follows is still told', async () => {
    const blend = { use: 'blend', params: { shares: { broken: 0.5, 'equal-weight': 0.5 } } };
    const strategies = [{ name: 'broken', allocate: () => [] }, 'equal-weight', blend];
    const today = await allocate({ ...shop, strategies }, { strategy: 'blend' });
    expect(messagesOf(today, 'FOLLOWED_UNDECIDED')).toEqual([expect.stringMatching(/^broken, /)]);
  });

  test('a wrong name gets a suggestion', () =>
    expect(allocate(study, { strategy: 'min-varience' })).rejects.toThrow('Did you mean "min-variance"?'));
});

describe('current weights', () => {
  test('count the cash, also where it is an asset', async () => {
    const holdings = { shares: { KO: 30 }, cash: 400 };
    const plain = await allocate(shop, { holdings });
    expect(plain.holdings).toEqual({ wealth: 1000, cash: 400, weights: [0, 0.6], outside: [] });
    expect((await allocate({ ...shop, cashAsset: 'Bills' }, { holdings })).holdings.weights).toEqual([0, 0.6, 0.4]);
    expect(await allocate(shop)).not.toHaveProperty('holdings');
  });

  test("are in the study's currency", async () => {
    const series = { fx: { dates, values: { EUR: flat(1.5) } } };
    const study = { ...shop, series, currency: { series: 'fx', assets: { KO: 'EUR' } } };
    const today = await allocate(study, { holdings: { shares: { KO: 20, AAPL: 40 } } });
    expect(today.holdings).toMatchObject({ wealth: 1000, weights: [0.4, 0.6] });
    expect(today.strategies[0].orders[0]).toMatchObject({ asset: 'KO', price: 30, currentWeight: 0.6 });
  });
});

describe('holdings outside the study', () => {
  const holdings = { shares: { KO: 30.5, GOLD: 5, BND: 7 }, cash: 400 };

  test('are all named, with what to do', () =>
    expect(allocate(shop, { holdings })).rejects.toThrow(/"GOLD", "BND" are not in the data\. .*--keep-outside/));

  test.each([{}, { costs: { bps: 50, feePerTrade: 1 } }, { cashAsset: 'Bills' }, { rebalance: { band: 0.2 } }])(
    'if kept, change nothing under %j',
    async (more) => {
      const kept = await allocate({ ...shop, ...more }, { holdings, keepOutside: true });
      const without = await allocate({ ...shop, ...more }, { holdings: { shares: { KO: 30.5 }, cash: 400 } });
      expect(kept.strategies).toEqual(without.strategies);
      const outside = [
        { asset: 'GOLD', shares: 5 },
        { asset: 'BND', shares: 7 },
      ];
      expect(kept.holdings).toEqual({ ...without.holdings, outside });
      expect(messagesOf(kept, 'OUTSIDE_STUDY')).toHaveLength(1);
      expect(messagesOf(kept, 'LIKELY_TYPO')).toEqual([]);
    },
  );

  test.each(['APPL', 'AALP', 'AAPL.OQ', 'NASDAQ:AAPL'])('%s is pointed out as a typo either way', async (name) => {
    const mistyped = { shares: { [name]: 1 }, cash: 100 };
    await expect(allocate(shop, { holdings: mistyped })).rejects.toThrow('Did you mean "AAPL"?');
    const kept = await allocate(shop, { holdings: mistyped, keepOutside: true });
    expect(messagesOf(kept, 'LIKELY_TYPO')).toEqual([expect.stringContaining('Did you mean "AAPL"?')]);
  });

  test('in weights, the rest of the account is allocated', async () => {
    const files = { 'held.csv': 'asset,weight\nKO,0.25\nGOLD,0.5\n' };
    const today = await allocateInCore(shop, { files, holdings: 'held.csv', keepOutside: true });
    expect(today.holdings).toMatchObject({ wealth: 50, cash: 25, weights: [0, 0.5] });
  });

  test('need something beside them', async () => {
    const alone = { holdings: { values: { GOLD: 1 } }, keepOutside: true };
    await expect(allocate(shop, alone)).rejects.toThrow('within the study are worth 0');
    await expect(allocate(shop, { keepOutside: true })).rejects.toThrow('without holdings');
  });
});

describe('a file of orders', () => {
  const HEADER = 'action,asset,shares,price,amount,cost,currentWeight,targetWeight,weightAfter,strategy,date\n';
  const study = {
    data: { dates, prices: { '=A1': flat(10), KO: flat(20) } },
    window: 2,
    strategies: [
      { use: 'equal-weight', name: '+even' },
      { use: 'equal-weight', name: 'banded', rebalance: { band: 0.6 } },
      { use: 'cvar', name: 'greedy', constraints: { minReturn: 0.5 } },
    ],
  };
  const setUp = () => folderWith({ 'study.json': study, 'held.csv': 'asset,shares\nKO,50.5\nGOLD,1\n' });
  const flags = ['allocate', 'study.json', '--holdings', 'held.csv', '--keep-outside'];
  const ordersIn = (folder, file = 'orders.csv') => readFileSync(join(folder, file), 'utf8');

  test('has one row for each order, and the library writes the same', async () => {
    const folder = setUp();
    const { stdout } = await cli(folder, ...flags, '--strategy', '+even', '--out', 'orders.csv');
    expect(ordersIn(folder)).toBe(
      `${HEADER}sell,KO,25.25,20,505,0,1,0.5,0.5,'+even,${dates[2]}\nbuy,'=A1,50,10,500,0,0,0.5,0.49505,'+even,${dates[2]}\n`,
    );
    expect(stdout).toMatch(/Current +\+even[^]*KO +100.00% +50.00%[^]*left alone[^]*GOLD[^]*sell +KO +25.2500/);

    const options = { holdings: join(folder, 'held.csv'), keepOutside: true, strategy: '+even' };
    const today = await allocate(study, { ...options, out: join(folder, 'same.csv') });
    expect(ordersIn(folder, 'same.csv')).toBe(ordersIn(folder));
    const { holdings, strategies } = await cliJson(folder, ...flags, '--strategy', '+even');
    expect(today).toMatchObject({ holdings, strategies });
  });

  test("loses yesterday's orders where none are due", async () => {
    const folder = setUp();
    for (const name of ['+even', 'banded']) await cli(folder, ...flags, '--strategy', name, '--out', 'orders.csv');
    expect(ordersIn(folder)).toBe(HEADER);
  });

  test.each([
    [[...flags, '--out', 'orders.csv'], 'Name one with --strategy: +even, banded, greedy'],
    [[...flags, '--strategy', 'greedy', '--out', 'orders.csv'], 'gets no orders'],
    [[...flags, '--strategy', '+even', '--out', 'held.csv'], 'does not hold orders'],
    [[...flags, '--strategy', '+even', '--out', 'orders.xlsx'], 'Name a .csv file'],
    [['allocate', 'study.json', '--strategy', '+even', '--out', 'orders.csv'], 'need --holdings'],
  ])('is refused for %j', async (args, words) => {
    const folder = setUp();
    expect(await cli(folder, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
    expect(existsSync(join(folder, 'orders.csv'))).toBe(false);
    expect(ordersIn(folder, 'held.csv')).toContain('GOLD');
  });
});
