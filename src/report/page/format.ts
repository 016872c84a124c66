import { formatCount, type CellFormat, type TableCell } from '../../common/index.js';

export const MISSING = '–';
export const NOT_ENOUGH_DATA = 'not enough data';

const isFigure = (cell: TableCell): cell is number => typeof cell === 'number' && Number.isFinite(cell);

/** The decimals that give a typical one of `cells` about three significant digits. */
export function decimalsFor(cells: readonly TableCell[], format: CellFormat): number {
  if (format === 'integer') return 0;
  if (format === 'probability') return 3;
  const figures = cells.filter(isFigure);
  if (format !== 'percent' && figures.every(Number.isInteger)) return 0;
  const sizes = figures
    .map((value) => Math.abs(format === 'percent' ? 100 * value : value))
    .filter((size) => size > 1e-9);
  // One outlier, such as a ruined strategy, must not take the decimals from the rest.
  const ordinary = sizes.sort((a, b) => a - b).slice(0, Math.max(2, sizes.length - 1));
  const typical = ordinary.at(Math.min(Math.floor(0.75 * sizes.length), ordinary.length - 1)) ?? 1;
  if (typical >= (format === 'percent' ? 100 : 1000)) return 0;
  return typical >= 10 ? 1 : typical >= 0.1 ? 2 : Math.min(6, 2 - Math.floor(Math.log10(typical)));
}

/** Rounding to a tenth of a percent never turns a likelihood into a certainty. */
export const roundable = (odds: number | null): number | null =>
  odds && odds < 1 ? Math.min(0.999, Math.max(0.001, odds)) : odds;

/** Cut after a whole sentence, if most of the text is then kept. */
export function shortened(words: string, most: number): string {
  if (words.length <= most) return words;
  const end = words.lastIndexOf('. ', most);
  return end > most / 2 ? words.slice(0, end + 1) : `${words.slice(0, most).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** A cell as people read it, the same in every locale. */
export function formatCell(cell: TableCell, format: CellFormat, decimals = decimalsFor([cell], format)): string {
  if (typeof cell === 'string') return cell;
  if (!isFigure(cell)) return MISSING;
  if (format === 'text') return String(cell);
  if (format === 'probability' && cell < 0.001) return '<0.001';
  const value = format === 'percent' ? 100 * cell : cell;
  const size = Math.abs(value);
  const needsExponent = size >= 1e15 || (format === 'scientific' && size > 0);
  const digits = needsExponent ? size.toExponential(1) : size.toFixed(decimals);
  const sign = value < 0 && Number(digits) !== 0 ? '−' : '';
  const grouped = size >= 999 ? digits.replace(/^\d+/, formatCount) : digits;
  return `${sign}${grouped}${format === 'percent' ? '%' : ''}`;
}
