import { InputError } from '../../common/index.js';
import { checkLimit } from '../limits.js';
import { nameKey } from '../names.js';
import type { Grid } from './grid.js';

/** The positions of each asset's rows in a long table. */
export function rowsBySymbol(
  grid: Grid,
  rows: readonly number[],
  symbolColumn: number,
): { name: string; own: number[] }[] {
  const bySpelling = new Map<string, number[]>();
  const assets = new Map<string, { name: string; own: number[] }>();
  rows.forEach((row, i) => {
    const name = grid.cell(row, symbolColumn);
    let own = bySpelling.get(name);
    if (!own) {
      if (!name)
        throw new InputError(
          'NO_SYMBOL',
          `${grid.place(row)}: the asset's name is missing. Add it, or remove the row.`,
        );
      const asset = assets.get(nameKey(name)) ?? { name, own: [] };
      checkLimit('assets', assets.set(nameKey(name), asset).size, grid.source);
      bySpelling.set(name, (own = asset.own));
    }
    own.push(i);
  });
  return [...assets.values()];
}
