// The script of every worker. The lead reads, plans, evaluates and renders, and its helpers backtest.
import type { WorkerPart } from '../shared/messages.js';
import { help } from './helper.js';
import { LazyHighs } from './lazy-highs.js';
import { lead } from './lead.js';

onmessage = ({ data }: MessageEvent<WorkerPart>) => {
  const highs = new LazyHighs(data.highs);
  if (data.part === 'lead') lead(highs, data.report);
  else help(highs, data.lead);
};
