// The study for someone who has only a file of prices.
import { fileName } from '../../common/index.js';
import {
  dataSchema,
  keepingFirstTable,
  loadMarket,
  type DataOptions,
  type Files,
  type Market,
} from '../../data/index.js';
import { StudyDocument } from '../document/document.js';
import { overridden, withCommandLineCure } from '../document/overrides.js';
import { validate } from '../document/validate.js';
import { USUAL_WINDOW } from './timeline.js';

export const USUAL_STRATEGIES = ['equal-weight', 'min-variance', 'mean-variance', 'cvar', 'wang', 'risk-parity'];
/** Four years of days leave a weekly window of 100 and as many weeks to test on. */
const DAYS_FOR_WEEKLY = 1008;

interface Timing {
  readonly frequency: keyof typeof USUAL_WINDOW;
  readonly window: number;
}

export interface OpenedStudy {
  readonly document: StudyDocument;
  /** What was chosen for the user. */
  readonly notice?: string;
}

/** The usual strategies on a data file or folder. */
export async function usualStudy(host: Files, source: string, overrides: readonly string[]): Promise<OpenedStudy> {
  const files = keepingFirstTable(host);
  const file = files.locate(source);
  const study = { title: fileName(file), data: { file }, strategies: USUAL_STRATEGIES };
  const { frequency, window } = await suitingData(overridden(new StudyDocument(study, files), overrides));
  const suited = { ...study, data: { file, frequency }, window };
  const notice = `No study was given, so the returns are ${frequency} and the window is ${window}, unless --set changes that.`;
  return { document: overridden(new StudyDocument(suited, files), overrides), notice };
}

/** 1/n on a data file or folder, with no window, for weights to be tested against. */
export function windowlessStudy(files: Files, source: string): StudyDocument {
  const file = files.locate(source);
  return new StudyDocument({ title: fileName(file), data: { file }, window: 0, strategies: ['equal-weight'] }, files);
}

async function suitingData(document: StudyDocument): Promise<Timing> {
  const options = validate(dataSchema, (document.contents as { data: unknown }).data, (path) =>
    document.place(['data', ...path]),
  );
  const { market } = await loadMarket(options, document.files).catch(withCommandLineCure);
  return usualTiming(market, options);
}

/** A frequency and a window that leave about half of the data, or more, to test on. */
export function usualTiming(market: Market, options: DataOptions): Timing {
  const isLong = market.frequency === 'daily' && !options.frequency && market.dates.length >= DAYS_FOR_WEEKLY;
  if (isLong) return { frequency: 'weekly', window: USUAL_WINDOW.weekly };
  const window = Math.max(2, Math.min(USUAL_WINDOW[market.frequency], Math.floor(market.dates.length / 2)));
  return { frequency: market.frequency, window };
}
