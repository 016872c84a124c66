import type { ChartPage } from '../common/index.js';
import { namesOf, type EvaluatedRun } from '../evaluate/index.js';
import { chosenSections, type SectionId } from './page/options.js';
import { pageMarkup, type PageAssets } from './page-markup.js';
import { section, type Content } from './page/page.js';
import { reportDataOf, type ReportData } from './page/report-data.js';
import { assetsSection } from './sections/assets.js';
import { attributionSection } from './sections/attribution.js';
import { calendarSection } from './sections/calendar.js';
import { capacitySection } from './sections/capacity.js';
import { figureBlocks, frontiersSection, summaryBlock, tableBlocks } from './sections/chart-page.js';
import { checksSection } from './sections/checks.js';
import { costsSection } from './sections/costs.js';
import { forecastsSection } from './sections/forecasts.js';
import { lastingSection } from './sections/lasting.js';
import { overfittingSection, tuningSection } from './sections/overfitting.js';
import { resultsSection } from './sections/results.js';
import { correlationSection, riskAndReturnSection } from './sections/risk.js';
import { rollingSection } from './sections/rolling.js';
import { significanceSection } from './sections/significance.js';
import { strategiesSection } from './sections/strategies.js';
import { studySection } from './sections/study.js';
import { summarySection } from './sections/summary.js';
import { sweepsSection } from './sections/sweeps.js';
import { universesSection } from './sections/universes.js';
import { wealthSection } from './sections/wealth.js';

const SECTIONS: Record<SectionId, readonly [title: string, content: (report: ReportData) => Content]> = {
  results: ['All the figures', resultsSection],
  wealth: ['Wealth and drawdown', wealthSection],
  lasting: ['Will the money last?', lastingSection],
  calendar: ['Calendar returns', calendarSection],
  rolling: ['Rolling returns and risk', rollingSection],
  significance: ['Skill or luck', significanceSection],
  attribution: ['Where the return came from', attributionSection],
  sweeps: ['Sweeps', sweepsSection],
  overfitting: ['Overfitting', overfittingSection],
  tuning: ['Walk-forward tuning', tuningSection],
  universes: ['Many universes', universesSection],
  risk: ['Risk against return', riskAndReturnSection],
  forecasts: ['Expected against realised', forecastsSection],
  correlation: ['Correlation of strategies', correlationSection],
  costs: ['Turnover and costs', costsSection],
  capacity: ['Capacity', capacitySection],
  strategies: ['Each strategy', strategiesSection],
  assets: ['The assets', assetsSection],
  frontiers: ['Frontiers', frontiersSection],
  checks: ['Warnings and checks', checksSection],
  study: ['The study', studySection],
};

/** The report of a run: one HTML file that works offline. */
export function renderReport(evaluated: EvaluatedRun, assets: PageAssets): string {
  const { run } = evaluated;
  const report = reportDataOf(evaluated);
  const span = [run.dates[0], run.dates[run.dates.length - 1]] as const;
  const badges = new Map([[run.benchmark, 'benchmark']]);
  for (const { name, status } of run.strategies) if (status !== 'ok') badges.set(name, status);
  for (const { name } of report.setApart) badges.set(name, 'never decided');
  const sections = [
    section('summary', 'Summary', summarySection(report)),
    ...chosenSections(run).map((id) => section(id, SECTIONS[id][0], SECTIONS[id][1](report))),
  ];
  const subtitle = `Tested from ${span[0]} to ${span[1]}`;
  const [strategies, hidden] = [report.coloured, report.hidden].map(namesOf);
  const looks = { strategies, hidden, families: report.families, prominent: report.prominent };
  return pageMarkup({ title: run.title, subtitle, span, ...looks, badges, sections, isSummarised: true }, assets);
}

/** An analysis on a page of its own. */
export function renderChartPage(page: ChartPage, assets: PageAssets): string {
  const sections = [
    section('about', 'Summary', summaryBlock(page)),
    section('figures', 'Figures', figureBlocks(page)),
    section('tables', 'Tables', tableBlocks(page)),
  ];
  const looks = { strategies: [], hidden: [], families: [], prominent: 0 };
  return pageMarkup({ title: page.title, ...looks, badges: new Map(), sections }, assets);
}
