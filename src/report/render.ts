import type { ChartPage } from '../analysis/index.js';
import type { EvaluatedRun } from '../evaluate/index.js';
import { pageMarkup, type PageAssets } from './page-markup.js';
import type { Page } from './page/page.js';
import { reportDataOf } from './page/report-data.js';
import { calendarSection } from './sections/calendar.js';
import { figureBlocks, frontiersSection, summaryBlocks, tableBlocks } from './sections/chart-page.js';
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

const SECTIONS = [
  verdictSection,
  resultsSection,
  wealthSection,
  significanceSection,
  sweepsSection,
  overfittingSection,
  tuningSection,
  universesSection,
  riskAndReturnSection,
  rollingSection,
  calendarSection,
  forecastsSection,
  correlationSection,
  costsSection,
  strategiesSection,
  frontiersSection,
  checksSection,
  studySection,
];

/** The report of a run: one HTML file that works offline. */
export function renderReport({ run, evaluation }: EvaluatedRun, assets: PageAssets): string {
  const subject = reportDataOf(run, evaluation);
  const span = [run.dates[0], run.dates[run.dates.length - 1]] as const;
  const ended = run.strategies
    .filter(({ status }) => status !== 'ok')
    .map(({ name, status }) => [name, status] as const);
  const apart = subject.setApart.map(({ name }) => [name, 'never decided'] as const);
  const page: Page = {
    title: run.title,
    subtitle: `Tested from ${span[0]} to ${span[1]}`,
    span,
    strategies: subject.coloured.map(({ name }) => name),
    hidden: subject.hidden.map(({ name }) => name),
    badges: new Map([[run.benchmark, 'benchmark'], ...ended, ...apart]),
    sections: SECTIONS.map((section) => section(subject)),
  };
  return pageMarkup(page, assets);
}

/** An analysis on a page of its own. */
export function renderChartPage(exhibit: ChartPage, assets: PageAssets): string {
  const sections = [
    { id: 'summary', title: 'Summary', blocks: summaryBlocks(exhibit) },
    { id: 'figures', title: 'Figures', blocks: figureBlocks(exhibit) },
    { id: 'tables', title: 'Tables', blocks: tableBlocks(exhibit) },
  ];
  return pageMarkup({ title: exhibit.title, strategies: [], hidden: [], badges: new Map(), sections }, assets);
}
