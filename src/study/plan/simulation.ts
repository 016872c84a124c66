// Bootstrapped histories that stand for a whole plan: all on the study's own calendar, and drawn from all of its data.
import { continuedDates, inflationByRow, isEverPaid, type Simulation } from '../../backtest/index.js';
import { counted, formatCount, type Warning } from '../../common/index.js';
import type { Market } from '../../data/index.js';
import type { Plan } from './plan.js';

const MOST_YEARS = 100;
/** A share of the rows that may lack a rate without a warning, as the first few often do. */
const FEW_ROWS = 0.1;

/**
 * The periods of each history, where the bootstrap simulates. Flows need that, since from a random start their dates would
 * fall at another time in each history, and so does a history that is longer than the data.
 */
export function simulatedPeriods({
  study: { universes, flows },
  dataset,
  firstRow,
  document,
}: Plan): number | undefined {
  if (!universes?.blockLength) return undefined;
  const { dates, periodsPerYear } = dataset.history.market;
  const tested = dates.length - 1 - firstRow;
  const { periods = tested } = universes;
  const most = Math.max(tested, Math.ceil(MOST_YEARS * periodsPerYear));
  if (periods > most) {
    const problem = `is ${periods}, which is over ${MOST_YEARS} years at ${periodsPerYear} periods a year. Lower it to ${most} or less.`;
    throw document.refusal(['universes', 'periods'], problem, 'BAD_UNIVERSES');
  }
  return flows.length > 0 || periods > tested ? periods : undefined;
}

/** The market with the dates of a simulated history of so many periods. */
export const simulatedCalendar = ({ dataset: { history }, firstRow }: Plan, periods: number): Market => ({
  ...history.market,
  dates: continuedDates(history.market, firstRow + periods + 1),
});

/** `fromRow` is the first of the rows that are drawn from. */
export function simulationOf(plan: Plan, periods: number, fromRow: number): [Simulation, Warning[]] {
  const { study, dataset, firstRow, document } = plan;
  const { market, riskFree, series = {} } = dataset.history;
  const name = study.inflation?.series;
  const growth = name === undefined ? undefined : inflationByRow(series[name], market).subarray(fromRow);
  const isKnown = growth?.some((rate) => !Number.isNaN(rate));
  if (!isKnown && study.flows.some(({ indexed }) => indexed)) {
    const problem = `is ${name}, which gives no inflation to draw from ${market.dates[fromRow]} to ${market.dates.at(-1)}`;
    throw document.refusal(['inflation', 'series'], `${problem}. Add its values for those dates.`, 'NO_PRICE_INDEX');
  }
  const warnings = [
    ...filledIn('risk-free rate', riskFree.earned.subarray(fromRow)),
    ...(growth && isKnown ? filledIn('inflation', growth) : []),
    ...unpaidFlows(plan, periods),
  ];
  return [{ lastRow: firstRow + periods, inflation: isKnown ? name : undefined }, warnings];
}

function filledIn(what: string, rates: Float64Array): Warning[] {
  const unknown = rates.filter(Number.isNaN).length;
  const message = `The bootstrap draws from ${counted(rates.length, 'period')}, and ${formatCount(unknown)} of them have no known ${what}. They get the mean of the others. Give a series that covers all the data.`;
  return unknown > FEW_ROWS * rates.length ? [{ code: 'BOOTSTRAP_FILLED', message }] : [];
}

/** A flow may fall within only one of the backtest and the bootstrapped histories, as their lengths differ. */
function unpaidFlows(plan: Plan, periods: number): Warning[] {
  const calendars: [string, Market][] = [
    ['the backtest on the real data, which ends', plan.dataset.history.market],
    ['the bootstrapped histories, which end', simulatedCalendar(plan, periods)],
  ];
  return plan.study.flows.flatMap((flow, i) =>
    calendars
      .filter(([, calendar]) => !isEverPaid(flow, calendar, plan.firstRow))
      .map(([where, { dates }]) => ({
        code: 'FLOW_NOT_PAID',
        message: `flows[${i}] is never paid in ${where} on ${dates.at(-1)}.`,
      })),
  );
}
