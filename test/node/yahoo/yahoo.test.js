// The real yahoo-finance2 client, against a fake fetch and a loopback server.
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { download, downloadWarnings } from '../../../src/node/yahoo/index.js';
import { days, expectRefusal, folderWith, load, near } from '../../data/fixtures.js';
import { BARS, chart, symbolIn, unknownSymbol } from './yahoo-reply.js';

const NOW = Date.parse('2021-03-15T15:00Z');
const loopbackFetch = fetch;

beforeEach(() => vi.stubGlobal('fetch', vi.fn().mockRejectedValue(new Error('offline'))));
afterEach(() => vi.unstubAllGlobals());

/** A network whose clock moves only by sleeping. `reply` gets the symbol and the number of the request. */
function networkOf(reply) {
  const network = { urls: [], waits: [], timeoutMs: 60_000 };
  network.fetch = async (url, init) => reply(symbolIn(url), network.urls.push(url), init);
  network.sleep = async (milliseconds) => network.waits.push(milliseconds);
  network.now = () => network.waits.reduce((a, b) => a + b, NOW);
  return network;
}

const always = (bars, options) => networkOf(() => Response.json(chart(bars, options)));
const get = (network, request) => download({ symbols: ['KO'], folder: folderWith(), ...request }, network);
const historyFrom = async (network, request) => (await get(network, request)).histories[0];

describe('a download', () => {
  test('asks for daily bars under an encoded symbol, and keeps the adjusted closes', async () => {
    const network = always(BARS);
    const history = await historyFrom(network, { symbols: ['^gspc'], from: '2021-03-11' });
    expect(history).toMatchObject({
      symbol: '^GSPC',
      dates: ['2021-03-11', '2021-03-12'],
      closes: [11, 12.1],
      adjusted: true,
    });
    expect(network.urls).toEqual([expect.stringMatching(/chart\/%5EGSPC\?.*interval=1d/)]);
  });

  test("dates bars in the exchange's zone, and drops null, repeated and live ones", async () => {
    const bars = {
      '2021-03-09T23:00Z': 1,
      '2021-03-10T23:00Z': null,
      '2021-03-11T23:00Z': 2,
      '2021-03-12T05:00Z': 3,
      '2021-03-15T14:59Z': 4,
    };
    const options = { zone: 'Australia/Sydney', currency: null, session: ['2021-03-15T14:00Z', '2021-03-15T20:00Z'] };
    expect(await historyFrom(always(bars, options))).toMatchObject({
      dates: ['2021-03-10', '2021-03-12'],
      closes: [1, 3],
      currency: null,
    });
  });

  test('names each symbol that fails, briefly, and keeps the others', async () => {
    const replies = {
      KO: () => Response.json(chart(BARS)),
      GONE: unknownSymbol,
      EMPTY: () => Response.json(chart({})),
      PAGE: () => new Response(`<html>${'x'.repeat(5000)}`),
      ODD: () => Response.json({ chart: { result: [{ timestamp: [1] }] } }),
    };
    const folder = folderWith();
    const { histories, failures } = await get(
      networkOf((symbol) => replies[symbol]()),
      { symbols: [...Object.keys(replies), '../X'], folder },
    );
    expect(histories.map(({ symbol }) => symbol)).toEqual(['KO']);
    expect(failures.map(({ symbol, reason }) => `${symbol}: ${reason}`)).toEqual(
      [/^GONE.*misspelt/, /^EMPTY.*no prices/, /^PAGE.*web page.{0,60}$/, /^ODD.*expected form/, /X.*not a symbol/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
    expect(readdirSync(folder)).toHaveLength(1);
    expect(fetch).not.toHaveBeenCalled();
  });

  test('has at most four requests open', async () => {
    let [open, most] = [0, 0];
    const network = networkOf(async () => {
      most = Math.max(most, ++open);
      await delay(20);
      open--;
      return Response.json(chart(BARS));
    });
    expect((await get(network, { symbols: [...'ABCDEFGHIJ'] })).histories).toHaveLength(10);
    expect(most).toBe(4);
  });
});

describe('retries', () => {
  const failingOnce = (status, headers) =>
    networkOf((_, count) =>
      count === 1 ? new Response('Too Many Requests', { status, headers }) : Response.json(chart(BARS)),
    );

  test.each([
    [429, { 'Retry-After': '7' }, 7000],
    [503, { 'Retry-After': new Date(NOW + 30_000).toUTCString() }, 30_000],
    [500, {}, 500],
  ])('after HTTP %i with %j wait %i ms', async (status, headers, wait) => {
    const network = failingOnce(status, headers);
    expect((await get(network)).failures).toEqual([]);
    expect(network.waits).toEqual([wait]);
  });

  test('are not made where Yahoo asks for an hour', async () => {
    const network = failingOnce(429, { 'Retry-After': '3600' });
    expect((await get(network)).failures[0].reason).toContain('60 minutes');
    expect(network.urls).toHaveLength(1);
  });

  test('stop early for a long list when nothing answers', async () => {
    const network = networkOf(() => Promise.reject(new Error('no route')));
    const { failures } = await get(network, { symbols: Array.from({ length: 100 }, (_, j) => `S${j}`) });
    expect(failures).toHaveLength(100);
    expect(failures[0]).toMatchObject({ reason: expect.stringContaining('no route'), isInput: false });
    expect(network.urls.length).toBeLessThan(40);
  });

  test('follow a reply that stalls half-way', async () => {
    const server = createServer((_, response) => response.write('{"chart":')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const network = networkOf((_, __, { signal }) =>
      loopbackFetch(`http://127.0.0.1:${server.address().port}`, { signal }),
    );
    const { failures } = await get({ ...network, timeoutMs: 50 });
    server.close().closeAllConnections();
    expect(failures[0].reason).toBe('no answer within 0.05 s, after 4 attempts');
  });
});

describe('the cache', () => {
  test('serves what it covers, and is replaced whole by a refresh or an earlier start', async () => {
    const folder = folderWith();
    await get(always(BARS), { folder, from: '2021-03-11' });
    const readjusted = always({ '2021-03-10T14:30Z': 5, '2021-03-11T14:30Z': 5.5, '2021-03-12T14:30Z': 6 });
    expect(await historyFrom(readjusted, { folder, from: '2021-03-12' })).toMatchObject({
      cached: true,
      closes: [11, 12.1],
    });
    expect((await historyFrom(readjusted, { folder, from: '2021-03-12', refresh: true })).closes).toEqual([5.5, 6]);
    expect((await historyFrom(readjusted, { folder, from: '2021-03-01' })).closes).toEqual([5, 5.5, 6]);
  });

  test('survives a refresh that fails, and names a damaged file', async () => {
    const folder = folderWith();
    await get(always(BARS), { folder });
    await get(networkOf(unknownSymbol), { folder, refresh: true });
    expect((await historyFrom(networkOf(unknownSymbol), { folder })).closes).toEqual([10, 11, 12.1]);
    writeFileSync(join(folder, 'daily-KO.json'), '{');
    expect((await get(always(BARS), { folder })).failures[0].reason).toContain('daily-KO.json');
    expect((await get(always(BARS), { folder, refresh: true })).failures).toEqual([]);
  });
});

describe('a refresh that is worse than the cache', () => {
  const barsOn = (dates, price = 10) => Object.fromEntries(dates.map((date) => [`${date}T14:30Z`, price]));
  const DATES = days('2020-01-01', 200);

  test.each([
    ['one row', always(barsOn(DATES.slice(-1))), 'lacks 199 days'],
    ['an early end', always(barsOn(DATES.slice(0, -2))), 'lacks 2 days'],
    ['a long hole', always(barsOn(DATES.toSpliced(50, 30))), 'lacks 30 days'],
    ['raw closes', always(barsOn(DATES), { adjusted: false }), 'no adjusted closes'],
    ['zeros at the end', always({ ...barsOn(DATES), ...barsOn(DATES.slice(-5), 0) }), 'not positive'],
    ['negative closes', always(barsOn(DATES, -1)), 'not positive'],
  ])('is discarded, with a warning: %s', async (_, network, words) => {
    const folder = folderWith();
    await get(always(barsOn(DATES)), { folder });
    const { histories } = await get(network, { folder, refresh: true });
    expect(downloadWarnings(histories)).toMatchObject([
      { code: 'CACHE_KEPT', message: expect.stringContaining(words) },
    ]);
    expect(await historyFrom(network, { folder })).toMatchObject({ dates: DATES, closes: Array(200).fill(10) });
  });

  test('is not one that drops a wrong day', async () => {
    const folder = folderWith();
    await get(always(barsOn(DATES)), { folder });
    const corrected = DATES.toSpliced(50, 1);
    expect((await historyFrom(always(barsOn(corrected)), { folder, refresh: true })).dates).toEqual(corrected);
  });
});

describe("Yahoo's oddities", () => {
  const refusal = (description) =>
    Response.json({ chart: { result: null, error: { code: 'Unprocessable Entity', description } } }, { status: 422 });

  test('a start more than 100 years ago is asked for again from later', async () => {
    const network = networkOf((_, count) => {
      const start = 1000 * new URL(network.urls[count - 1]).searchParams.get('period1');
      const isTooEarly = NOW - start > 36_500 * 864e5;
      return isTooEarly ? refusal('Only 100 years worth of day granularity data') : Response.json(chart(BARS));
    });
    expect((await historyFrom(network)).closes).toEqual([10, 11, 12.1]);
  });

  test.each([
    [() => refusal('Only 100 years'), /"Only 100 years"; set a later from$/, true],
    [() => Response.json({ chart: { result: null, error: null } }), /no prices in it/, false],
    [() => new Response(JSON.stringify(chart(BARS)).slice(0, 200)), /cut short, after 4 attempts/, false],
    [() => Response.json({ chart: { result: [{}] } }), /expected form/, false],
  ])('a failure gives its cause: %#', async (reply, reason, isInput) => {
    expect((await get(networkOf(reply))).failures).toEqual([
      { symbol: 'KO', reason: expect.stringMatching(reason), isInput },
    ]);
  });

  test('negative closes are refused with the first date that works', async () => {
    const folder = folderWith();
    fetch.mockImplementation(async () => Response.json(chart({ '2021-03-09T14:30Z': -0.3, ...BARS })));
    await expectRefusal(load({ symbols: ['KO'] }, folder), 'IMPOSSIBLE_PRICE', 'set from: 2021-03-10');
    expect([...(await load({ symbols: ['KO'], from: '2021-03-10' }, folder)).market.returns]).toEqual(near([0.1, 0.1]));
  });
});

describe('data.symbols', () => {
  test('runs again offline, with pence as pounds and warnings of currencies and raw closes', async () => {
    const folder = folderWith();
    const data = { symbols: ['KO', 'VOD.L'] };
    fetch.mockImplementation(async (url) =>
      Response.json(chart(BARS, symbolIn(url) === 'KO' ? {} : { currency: 'GBp', adjusted: false })),
    );
    const first = await load(data, folder);
    expect([...first.market.returns, ...first.lastPrices]).toEqual(near([0.1, 0.1, 0.1, 0.1, 24.2, 0.242]));
    expect(first.warnings).toMatchObject([
      { message: expect.stringContaining('USD (KO), GBP (VOD.L)') },
      { code: 'NOT_ADJUSTED', asset: 'VOD.L' },
    ]);
    expect((await load(data, folder)).market).toEqual(first.market);
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  test('does not run on part of its universe', () => {
    fetch.mockImplementation(async (url) => (symbolIn(url) === 'KO' ? Response.json(chart(BARS)) : unknownSymbol()));
    return expectRefusal(
      load({ symbols: ['KO', 'NOPE'] }, folderWith()),
      'UNKNOWN_SYMBOL',
      'NOPE',
      'kept in the cache',
    );
  });
});
