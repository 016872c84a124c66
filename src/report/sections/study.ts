import { counted } from '../../common/index.js';
import { factsOf, type Content } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

/** A study may hold its data, which the hash stands for. */
const LONGEST_LIST = 100;
const LINE_LENGTH = 100;

/** JSON with each short value on one line. */
function laidOut(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value) && value.length > LONGEST_LIST) return `[… ${counted(value.length, 'item')}]`;
  const inner = `${indent}  `;
  const parts = Array.isArray(value)
    ? value.map((item) => laidOut(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : `${JSON.stringify(key)}: ${laidOut(item, inner)}`,
      );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const line = `${open}${parts.join(', ')}${close}`;
  return line.length <= LINE_LENGTH ? line : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

export const studySection = ({ run }: ReportData): Content => [
  factsOf([
    run.id !== undefined && ['Run', String(run.id)],
    ['Made by', `tailwalk ${run.version}`],
    ['Hash of the data', run.dataHash],
  ]),
  { kind: 'code', text: laidOut(run.study) },
];
