// Fitting a table to the text width of LaTeX's article class, at 10, 11 or 12 points. Widths are in ems.
import { linesOf, narrowest, widest } from './line-breaks.js';
import { panelsOf, spansOf, type TypesetColumn } from './columns.js';

export interface FilledColumn extends TypesetColumn {
  readonly cells: readonly string[];
}

export interface SizedColumn extends FilledColumn {
  readonly width: number;
}

interface TypeSize {
  /** Undefined for the document's own size. */
  readonly command?: string;
  readonly lineWidth: number;
  /** Between two columns. */
  readonly gap: number;
}

export interface PageFit {
  readonly size: TypeSize;
  /** The tables to set one below the other. */
  readonly parts: readonly (readonly SizedColumn[])[];
}

const NORMAL: TypeSize = { lineWidth: 31.5, gap: 1.2 };
const SMALLER: TypeSize = { command: '\\footnotesize', lineWidth: 38.5, gap: 0.8 };
const SMALLEST: TypeSize = { command: '\\scriptsize', lineWidth: 42, gap: 0.6 };

/** The widths to which names are wrapped, in the order tried. */
const TEXT_WIDTHS = [Infinity, 20, 16, 14, 12, 11, 10, 9.5, 9];
/** For a table that has to be split anyway. */
const USUAL_TEXT_WIDTH = 14;
const MOST_HEADING_LINES = 3;

/** The largest type in which each panel is one table, or else as many tables as it takes. */
export function layOut(columns: readonly FilledColumn[]): PageFit {
  const measured = columns.map((column) => ({ ...column, width: widest(column.cells) }));
  const unbroken = panelsOf(measured.map((one) => ({ ...one, width: Math.max(one.width, widest([one.label])) })));
  if (unbroken.every((part) => fits(part, NORMAL))) return { size: NORMAL, parts: unbroken };
  const panelsAt = (textWidth: number) => panelsOf(measured).map((panel) => sized(panel, textWidth));
  const attempts = [
    { size: NORMAL, textWidth: Infinity },
    ...[SMALLER, SMALLEST].flatMap((size) => TEXT_WIDTHS.map((textWidth) => ({ size, textWidth }))),
  ];
  for (const { size, textWidth } of attempts) {
    const parts = panelsAt(textWidth);
    if (parts.every((part) => fits(part, size))) return { size, parts };
  }
  return { size: SMALLER, parts: panelsAt(USUAL_TEXT_WIDTH).flatMap((panel) => split(panel, SMALLER)) };
}

export const spanWidth = (columns: readonly SizedColumn[], { gap }: TypeSize): number =>
  columns.reduce((total, { width }) => total + width + gap, -gap);

const fits = (columns: readonly SizedColumn[], size: TypeSize) => spanWidth(columns, size) <= size.lineWidth;

/** Each column comes with the width of its cells. Text is narrowed to `textWidth`, and headings get the room they need. */
const sized = (columns: readonly SizedColumn[], textWidth: number): SizedColumn[] =>
  columns.map((column) => {
    const { format, label } = column;
    const most = Math.min(textWidth, USUAL_TEXT_WIDTH);
    const ofCells = format === 'text' ? Math.min(column.width, textWidth) : column.width;
    let width = Math.max(ofCells, Math.min(narrowest(label), most));
    while (width < most && linesOf(label, width).length > MOST_HEADING_LINES) width += 0.5;
    return { ...column, width };
  });

/** Each part repeats the columns that say what a row is, and keeps a group whole. */
function split(panel: readonly SizedColumn[], size: TypeSize): SizedColumn[][] {
  const labels = panel.filter(({ namesRow }) => namesRow);
  const parts = [[...labels]];
  for (const span of spansOf(panel.filter(({ namesRow }) => !namesRow))) {
    const last = parts[parts.length - 1];
    if (last.length === labels.length || fits([...last, ...span], size)) last.push(...span);
    else parts.push([...labels, ...span]);
  }
  return parts;
}
