import { parquetMetadata, parquetRead, parquetSchema, type Compressors, type FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { DateTime, IANAZone } from 'luxon';
import { InputError, messageOf } from '../../common/index.js';
import { sum } from '../../math/index.js';
import { dateOfDay, DAY_MS } from '../calendar/calendar.js';
import { checkLimit, LIMITS, tooLarge } from '../source/limits.js';
import { Grid, rowAsText } from './grid.js';

/** Rows are decoded about this many cells at a time, unless the file's own groups of rows are smaller. */
const BATCH_CELLS = 4_000_000;

const tooLargeUnpacked = (path: string) => tooLarge(`${path}, once decompressed,`, LIMITS.bytes);

/** The footer declares the sizes, so a file that is too large is refused before any of it is unpacked. */
function checkSize({ row_groups: groups }: FileMetaData, columns: number, path: string): void {
  const rows = sum(groups.map((group) => Number(group.num_rows)));
  checkLimit('rows', rows, path);
  checkLimit('columns', columns, path);
  checkLimit('cells', rows * columns, path);
  const chunks = groups.flatMap((group) => group.columns);
  if (sum(chunks.map((chunk) => Number(chunk.meta_data?.total_uncompressed_size ?? 0))) > LIMITS.bytes)
    throw tooLargeUnpacked(path);
}

/** The decompressors, which stop at the limit whatever the footer has declared. */
function limited(path: string): Compressors {
  let total = 0;
  const entries = Object.entries(compressors).map(([codec, decompress]) => [
    codec,
    (input: Uint8Array, length: number) => {
      if ((total += length) > LIMITS.bytes) throw tooLargeUnpacked(path);
      return decompress(input, length);
    },
  ]);
  return Object.fromEntries(entries) as Compressors;
}

const noteOf = (metadata: FileMetaData, name: string) =>
  metadata.key_value_metadata?.find(({ key }) => key === name)?.value;

/** pandas stores its index after the other columns. It comes first, as in a CSV file. */
function columnsOf(metadata: FileMetaData): string[] {
  const flat = parquetSchema(metadata).children.filter(({ children }) => children.length === 0);
  const names = flat.map(({ element }) => element.name);
  const { index_columns: index = [] } = JSON.parse(noteOf(metadata, 'pandas') ?? '{}') as { index_columns?: unknown[] };
  return [...names.filter((name) => index.includes(name)), ...names.filter((name) => !index.includes(name))];
}

/** Parquet stores times in UTC. pandas and Arrow note beside them the zone whose dates the owner sees. */
function zoneOf(metadata: FileMetaData): string {
  const ofPandas = /"timezone": ?"([^"]+)"/.exec(noteOf(metadata, 'pandas') ?? '')?.[1];
  const inArrow = atob(noteOf(metadata, 'ARROW:schema') ?? '').match(/\b[A-Z][A-Za-z]+(\/[\w+-]+)+(?=\0)/g) ?? [];
  const isZone = (name?: string) => name !== undefined && IANAZone.isValidZone(name);
  if (ofPandas && /^[+-]\d\d:\d\d$/.test(ofPandas)) return `UTC${ofPandas}`;
  return [ofPandas, ...inArrow.slice(0, 100)].find(isZone) ?? 'UTC';
}

/** Writes one column's values as a CSV file would have them. */
function writerFor(metadata: FileMetaData, name: string, zone: string): (value: unknown) => string {
  const type = metadata.schema.find((element) => element.name === name)?.logical_type;
  const isInstant = type?.type === 'TIMESTAMP' && type.isAdjustedToUTC;
  const written = new Map<number, string>();
  const write = (time: number) => {
    if (isInstant) return DateTime.fromMillis(time, { zone }).toISO({ suppressMilliseconds: true }) ?? '';
    return time % DAY_MS === 0 ? dateOfDay(time / DAY_MS) : new Date(time).toISOString().slice(0, 19);
  };
  return (value) => {
    if (!(value instanceof Date)) return String(value ?? '');
    const time = value.getTime();
    if (!written.has(time)) written.set(time, write(time));
    return written.get(time) ?? '';
  };
}

async function readRows(file: ArrayBuffer, path: string): Promise<string[]> {
  const metadata = parquetMetadata(file);
  const columns = columnsOf(metadata);
  checkSize(metadata, columns.length, path);
  const zone = zoneOf(metadata);
  const writers = columns.map((name) => writerFor(metadata, name, zone));
  const lines = [rowAsText(columns.map((name) => name.replace(/^__index_level_\d+__$/, '')))];
  let length = 0;
  const onComplete = (rows: unknown[][]) => {
    for (const row of rows) {
      const line = rowAsText(writers.map((write, j) => write(row[j])));
      if ((length += line.length + 1) > LIMITS.bytes) throw tooLarge(`${path}, as text,`, LIMITS.bytes);
      lines.push(line);
    }
  };
  const batch = Math.ceil(BATCH_CELLS / columns.length);
  for (let rowStart = 0; rowStart < metadata.num_rows; rowStart += batch) {
    const rowEnd = Math.min(rowStart + batch, Number(metadata.num_rows));
    await parquetRead({ file, metadata, columns, compressors: limited(path), rowStart, rowEnd, onComplete });
  }
  return lines;
}

/** A Parquet file's flat columns, under a header of their names. */
export async function readParquet(bytes: Uint8Array, path: string): Promise<Grid> {
  try {
    return new Grid((await readRows(new Uint8Array(bytes).buffer, path)).join('\n'), '\t', path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cure = 'Save it again, as Parquet without encryption or as CSV.';
    throw new InputError('CANNOT_READ', `${path} is a Parquet file that cannot be read (${messageOf(error)}). ${cure}`);
  }
}
