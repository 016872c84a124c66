import { afterEach, expect, test, vi } from 'vitest';
import { runStudy, windowOf } from '../../src/index.js';
import { expectRefusal, load } from './fixtures.js';

afterEach(() => vi.unstubAllEnvs());

// In São Paulo the clocks skipped midnight on 17 October 2010.
const DAYS = ['2010-10-14', '2010-10-15', '2010-10-16', '2010-10-17', '2010-10-18', '2010-10-19', '2010-10-20'];
const prices = { A: [10, 11, 12, 11, 13, 14, 12], B: [5, 6, 5, 7, 6, 8, 9] };

const studyWith = (write) => ({
  data: {
    dates: DAYS.map(write),
    prices,
    from: write(DAYS[0]),
    to: write(DAYS[5]),
    membership: [{ asset: 'A' }, { asset: 'B', to: write(DAYS[3]) }],
  },
  window: 2,
  start: write(DAYS[3]),
  flows: [{ date: write(DAYS[4]), amount: 50 }],
  evaluation: { periods: [{ name: 'end', from: write(DAYS[4]) }] },
  strategies: ['equal-weight'],
});

test.each([
  ['Pacific/Kiritimati', -840],
  ['America/Sao_Paulo', 180],
])('a Date at midnight, local or in UTC, means that day in %s', async (zone, offset) => {
  vi.stubEnv('TZ', zone);
  expect(new Date(2010, 9, 14).getTimezoneOffset()).toBe(offset);
  for (const write of [(day) => new Date(day), (day) => new Date(2010, 9, Number(day.slice(8)))]) {
    const { dates, strategies } = await runStudy(studyWith(write));
    expect(dates).toEqual(DAYS.slice(3, 6));
    expect(strategies[0].wealth[2]).toBeCloseTo(((50 * 13) / 11 + (50 * 6) / 7 + 50) * (14 / 13), 10);
    expect(windowOf({ dates: DAYS.slice(0, 2).map(write), returns: [[0.1], [0.2]] }).dates).toEqual(DAYS.slice(0, 2));
  }
});

test('a Date with a time of day is read in UTC, and an invalid one is refused', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const dates = DAYS.map((day, t) => new Date(`${day}T${t < 3 ? 15 : 16}:00Z`));
  expect((await load({ dates, prices })).market.dates).toEqual(DAYS.slice(1));
  await expectRefusal(load({ dates: dates.with(2, new Date(NaN)), prices }), 'BAD_DATE', 'dates[2]', 'Invalid Date');
});
