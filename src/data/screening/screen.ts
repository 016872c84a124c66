// Looks at each column that is an asset only for want of a reason to think otherwise.
import { fileName, quoted } from '../../common/index.js';
import type { ReadingNotes, SourceColumn } from '../source/column.js';
import { changes, fieldHeaders, levelsAmongReturns, pricesOfOneAsset, sizes, volumes } from './fields.js';
import { codes, counters, restatedDates } from './keys.js';
import { ColumnSample, type Finding, type Screen } from './sample.js';

/** The first that finds anything decides. */
const SCREENS: readonly Screen[] = [
  restatedDates,
  counters,
  codes,
  changes,
  volumes,
  levelsAmongReturns,
  sizes,
  fieldHeaders,
  pricesOfOneAsset,
];
/** A column is compared with this many on each side. */
const NEIGHBOURS = 25;

interface Screening {
  readonly kind: string;
  readonly unit?: string;
  /** False where the caller has handed over exactly these columns, which then get warnings at most. */
  readonly mayLeaveOut: boolean;
}

function findingsIn(columns: readonly SourceColumn[], { kind, unit }: Screening): Map<SourceColumn, Finding> {
  const samples = columns.map((column) => new ColumnSample(column)).filter(({ values }) => values.length > 1);
  const findings = new Map<SourceColumn, Finding>();
  samples.forEach((sample, j) => {
    const siblings = samples
      .slice(Math.max(0, j - NEIGHBOURS), j + NEIGHBOURS)
      .filter(
        (other) =>
          other !== sample &&
          other.column.dates.length === sample.column.dates.length &&
          other.column.source === sample.column.source,
      );
    const table = { siblings, arePrices: kind === 'prices', inPercent: unit === 'percent' };
    for (const screen of SCREENS) {
      const finding = screen(sample, table);
      if (finding) return void findings.set(sample.column, finding);
    }
  });
  return findings;
}

/** The columns without those that are surely no assets. A doubtful one stays, with a warning. */
export function screenColumns(
  columns: readonly SourceColumn[],
  screening: Screening,
  { detected, warnings }: ReadingNotes,
): SourceColumn[] {
  const findings = findingsIn(
    columns.filter(({ isPresumed }) => isPresumed),
    screening,
  );
  const leavesOut = screening.mayLeaveOut && columns.some((column) => !findings.get(column)?.isSure);
  for (const [{ name, source }, { what, isSure }] of findings) {
    if (isSure && leavesOut) {
      detected.push(
        `${fileName(source)}: ${quoted(name)} holds ${what}, and is left out. To keep it, list it in assets.`,
      );
      continue;
    }
    const cure = screening.mayLeaveOut
      ? "List the assets that you want in assets, or set column if the table is one asset's."
      : 'If it is not one, leave it out.';
    warnings.push({
      code: 'NOT_AN_ASSET',
      message: `${name} is read as an asset, but seems to hold ${what}. ${cure}`,
      asset: name,
    });
  }
  return leavesOut ? columns.filter((column) => !findings.get(column)?.isSure) : [...columns];
}
