import { counted, field } from '../../common/index.js';
import { differencesOf } from '../../evaluate/index.js';
import { factsOf, type Content } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { tableBlock } from '../page/tables.js';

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

function differences({ run }: ReportData): Content {
  const rows = differencesOf(run) ?? [];
  if (rows.length === 0) return false;
  return tableBlock('Settings that differ', undefined, rows, [
    field('Setting', 'text', 'setting'),
    ...Object.keys(rows[0].values).map((id) =>
      field<(typeof rows)[number]>(`Run ${id}`, 'text', ({ values }) => values[id]),
    ),
  ]);
}

export const studySection = (report: ReportData): Content => [
  differences(report),
  factsOf([
    report.run.id !== undefined && ['Run', String(report.run.id)],
    ['Made by', `tailwalk ${report.run.version}`],
    ['Hash of the data', report.run.dataHash],
  ]),
  { kind: 'code', text: laidOut(report.run.study) },
];
