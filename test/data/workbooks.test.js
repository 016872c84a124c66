import { afterEach, expect, test, vi } from 'vitest';
import { expectRefusal, read, workbook } from './fixtures.js';

afterEach(() => vi.unstubAllEnvs());

const DATES = ['2015-01-02', '2015-01-05', '2015-01-06'];
const book = (write, properties) => workbook({ Sheet1: [['Date', 'A', 'B'], ...DATES.map(write)] }, properties);
const formula = { xml: '><f>B2*2</f><v></v>' };

test.each(['true', '1'])('dates count from 1904 where date1904 is %s', async (flag) => {
  const serial = (date) => (new Date(date) - new Date('1904-01-01')) / 864e5;
  const file = book((date) => [{ xml: ` s="1"><v>${serial(date)}</v>` }, 1, 2], `<workbookPr date1904="${flag}"/>`);
  expect((await read(file)).market).toMatchObject({ origin: DATES[0], dates: DATES.slice(1) });
});

test.each([
  ['Europe/Berlin', 'T00:00:00'],
  ['America/Los_Angeles', 'T20:00:00'],
  ['America/Los_Angeles', ''],
])('dates stored as text are the same in %s, with the time "%s"', async (zone, time) => {
  vi.stubEnv('TZ', zone);
  const file = book((date) => [{ xml: ` s="1" t="d"><v>${date}${time}</v>` }, 1, 2]);
  expect((await read(file)).market).toMatchObject({ origin: DATES[0], dates: DATES.slice(1) });
});

test('formulas without stored values get the advice to save the workbook', async () => {
  const { warnings } = await read(book((date, t) => [date, 1 + t / 10, formula]));
  expect(warnings[0]).toEqual({ code: 'UNCALCULATED_FORMULAS', message: expect.stringMatching(/3 formulas.*save it/) });
  await expectRefusal(read(book((date) => [date, formula, formula])), 'NO_VALUES', 'save it');
  await expectRefusal(read(book((date, t) => [t ? formula : date, 1.5, 2.5])), 'NO_VALUES', 'save it');
});

test('a formula whose result is empty text is only missing', async () => {
  const { warnings } = await read(book((date, t) => [date, 1, t ? 2 : { xml: ' t="str"><f>""</f><v></v>' }]));
  expect(warnings).toEqual([]);
});
