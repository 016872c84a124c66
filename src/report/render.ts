import type { ChartPage } from '../common/index.js';
import { namesOf, type EvaluatedRun } from '../evaluate/index.js';
import { pageMarkup, type PageAssets } from './page-markup.js';
import { section } from './page/page.js';
import { reportDataOf } from './page/report-data.js';
import { calendarSection, hasMonths } from './sections/calendar.js';
import { capacitySection } from './sections/capacity.js';
import { figureBlocks, frontiersSection, summaryBlock, tableBlocks } from './sections/chart-page.js';
import { checksSection } from './sections/checks.js';
import { costsSection } from './sections/costs.js';
import { forecastsSection } from './sections/forecasts.js';
import { overfittingSection, tuningSection } from './sections/overfitting.js';
import { resultsSection } from './sections/results.js';
import { correlationSection, riskAndReturnSection, rollingSection } from './sections/risk.js';
import { significanceSection } from './sections/significance.js';
import { strategiesSection } from './sections/strategies.js';
import { studySection } from './sections/study.js';
import { sweepsSection } from './sections/sweeps.js';
import { universesSection } from './sections/universes.js';
import { verdictSection } from './sections/verdict.js';
import { wealthSection } from './sections/wealth.js';

/** The report of a run: one HTML file that works offline. */
export function renderReport(evaluated: EvaluatedRun, assets: PageAssets): string {
  const { run } = evaluated;
  const report = reportDataOf(evaluated);
  const span = [run.dates[0], run.dates[run.dates.length - 1]] as const;
  const badges = new Map([[run.benchmark, 'benchmark']]);
  for (const { name, status } of run.strategies) if (status !== 'ok') badges.set(name, status);
  for (const { name } of report.setApart) badges.set(name, 'never decided');
  const sections = [
    section('verdict', 'Verdict', verdictSection(report)),
    section('results', 'Results', resultsSection(report)),
    section('wealth', 'Wealth and drawdown', wealthSection(report)),
    section('significance', 'Skill or luck', significanceSection(report)),
    section('sweeps', 'Sweeps', sweepsSection(report)),
    section('overfitting', 'Overfitting', overfittingSection(report)),
    section('tuning', 'Walk-forward tuning', tuningSection(report)),
    section('universes', 'Many universes', universesSection(report)),
    section('risk', 'Risk against return', riskAndReturnSection(report)),
    section('rolling', 'Rolling Sharpe and volatility', rollingSection(report)),
    section('calendar', hasMonths(run) ? 'Years and months' : 'Years', calendarSection(report)),
    section('forecasts', 'Promised against delivered', forecastsSection(report)),
    section('correlation', 'Correlation', correlationSection(report)),
    section('costs', 'Turnover and costs', costsSection(report)),
    section('capacity', 'Capacity', capacitySection(report)),
    section('strategies', 'Each strategy', strategiesSection(report)),
    section('frontiers', 'Frontiers', frontiersSection(report)),
    section('checks', 'Warnings and checks', checksSection(report)),
    section('study', 'The study', studySection(report)),
  ];
  const subtitle = `Tested from ${span[0]} to ${span[1]}`;
  const [strategies, hidden] = [report.coloured, report.hidden].map(namesOf);
  return pageMarkup({ title: run.title, subtitle, span, strategies, hidden, badges, sections }, assets);
}

/** An analysis on a page of its own. */
export function renderChartPage(page: ChartPage, assets: PageAssets): string {
  const sections = [
    section('summary', 'Summary', summaryBlock(page)),
    section('figures', 'Figures', figureBlocks(page)),
    section('tables', 'Tables', tableBlocks(page)),
  ];
  return pageMarkup({ title: page.title, strategies: [], hidden: [], badges: new Map(), sections }, assets);
}
