import { YEAR, type TimeRange } from '../shared/state.js';
import { labelStyle, ruleStyle } from './axes.js';

const DAY = 86_400_000;
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];
const ROOM_FOR_A_YEAR = 56;
const ROOM_FOR_A_DATE = 80;

const datePart = (time: number, options: Intl.DateTimeFormatOptions): string =>
  new Date(time).toLocaleDateString('en-US', { timeZone: 'UTC', ...options });

/** Evenly spaced starts of years, months or days, and how to write them. */
function ticksOf([from, to]: TimeRange, width: number): { ticks: number[]; label: (time: number) => string } {
  const year = (time: number) => datePart(time, { year: 'numeric' });
  const month = (time: number) => `${datePart(time, { month: 'short' })} ${year(time)}`;
  const ticks: number[] = [];
  if (to - from < YEAR / 4) {
    const step = DAY * Math.max(1, Math.ceil((to - from) / DAY / (width / (1.3 * ROOM_FOR_A_DATE))));
    for (let time = Math.ceil(from / DAY) * DAY; time <= to; time += step) ticks.push(time);
    return { ticks, label: (time) => `${datePart(time, { day: 'numeric' })} ${month(time)}` };
  }
  const pixelsAMonth = (width * YEAR) / 12 / (to - from);
  const months =
    MONTH_STEPS.find((step) => step * pixelsAMonth >= (step < 12 ? ROOM_FOR_A_DATE : ROOM_FOR_A_YEAR)) ?? 1200;
  const firstMonth = Math.floor((12 * new Date(from).getUTCFullYear()) / months) * months;
  for (let k = firstMonth; Date.UTC(Math.floor(k / 12), k % 12) <= to; k += months)
    ticks.push(Date.UTC(Math.floor(k / 12), k % 12));
  return { ticks: ticks.filter((time) => time >= from), label: months < 12 ? month : year };
}

/** ECharts' own ticks mix years with bare months, and drop the years first on a narrow screen. */
export function dateAxis(span: TimeRange, width: number) {
  const { ticks: customValues, label } = ticksOf(span, width);
  return {
    type: 'time' as const,
    min: span[0],
    max: span[1],
    axisLine: { onZero: false, ...ruleStyle('--strong-rule') },
    axisTick: { show: true, customValues, length: 4, ...ruleStyle('--strong-rule') },
    axisLabel: { ...labelStyle(), customValues, formatter: label },
  };
}
