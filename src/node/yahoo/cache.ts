import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../common/index.js';
import { LIMITS, readText } from '../../data/index.js';
import { diskFiles } from '../files/disk-files.js';
import { writeWhole } from '../files/write-whole.js';

const historySchema = z
  .object({
    format: z.literal(1),
    symbol: z.string(),
    currency: z.string().nullable(),
    /** False where Yahoo has only closes that ignore dividends. */
    adjusted: z.boolean(),
    /** The date that was asked for. The first price may be later. */
    from: z.string(),
    downloadedOn: z.string(),
    dates: z.array(z.iso.date()).min(1),
    closes: z.array(z.number()),
    /** The closes before adjustment, at which the symbol traded. */
    traded: z.array(z.number().nullable()).optional(),
  })
  .refine(({ dates, closes }) => dates.length === closes.length);

/** One symbol's daily closes, all from one download. */
export type PriceHistory = z.output<typeof historySchema>;

/** Safe on every file system, whatever the symbol: Windows reserves names such as CON, even as CON.DE.json. */
export function fileOf(folder: string, symbol: string): string {
  const name = symbol.replace(/[^A-Z0-9.-]/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);
  return join(folder, `daily-${name}.json`);
}

/** A damaged file is refused, unless it is about to be replaced: a new download may give other results. */
export function readCached(folder: string, symbol: string, replacing: boolean): PriceHistory | undefined {
  const file = fileOf(folder, symbol);
  if (!existsSync(file)) return undefined;
  try {
    return historySchema.parse(JSON.parse(readText(diskFiles(), file, LIMITS.bytes)));
  } catch (cause) {
    if (replacing) return undefined;
    throw new InputError('BAD_CACHE', `the cached file ${file} is damaged; replace it with tailwalk fetch --refresh`, {
      cause,
    });
  }
}

export const writeCached = (folder: string, history: PriceHistory): void =>
  writeWhole(fileOf(folder, history.symbol), JSON.stringify(history));
