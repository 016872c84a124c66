import { InputError, suggest } from '../../common/index.js';
import type { DatedTable } from '../source/column.js';
import { tooLarge } from '../source/limits.js';
import type { TableOptions } from '../source/schema.js';
import { decode } from './encoding.js';

/** Where a study's files come from: a disk, or bytes in memory. Whatever cannot be read is an `InputError`. */
export interface Files {
  /** From a path as the study gives it, the one by which the file is read and shown. */
  locate(path: string): string;
  read(path: string, maxBytes: number): Uint8Array | string;
  /** The paths in a folder, or undefined for a file. */
  list(path: string): string[] | undefined;
  /** A quicker inflater than the web's streams, where the host has one. Past `maxBytes` it throws a `RangeError`. */
  gunzip?(bytes: Uint8Array, maxBytes: number): Uint8Array;
  /** The prices of `data.symbols`, where the host can download them. */
  download?(options: TableOptions): Promise<DatedTable>;
  /** Gives the table that was last read with these options, and calls `read` only if there is none. */
  handOver?(options: TableOptions, read: () => Promise<DatedTable>): Promise<DatedTable>;
}

/** Each file's bytes or text, by its path. */
export type FileContents = Readonly<Record<string, Uint8Array | ArrayBuffer | string>>;

export function memoryFiles(contents: FileContents = {}): Files {
  const locate = (path: string) => path.replaceAll('\\', '/').replace(/^(\.\/)+|\/$/g, '');
  const byPath = new Map(Object.entries(contents).map(([path, file]) => [locate(path), file]));
  return {
    locate,
    read(path, maxBytes) {
      if (!byPath.has(path))
        throw new InputError('FILE_NOT_FOUND', `There is no ${path} in files. ${suggest(path, [...byPath.keys()])}`);
      const given = byPath.get(path);
      const file = given instanceof ArrayBuffer ? new Uint8Array(given) : given;
      if (typeof file !== 'string' && !(file instanceof Uint8Array))
        throw new InputError('CANNOT_READ', `Cannot read ${path} in files. Give its bytes or its text.`);
      if (file.length > maxBytes) throw tooLarge(path, maxBytes);
      return file;
    },
    list(folder) {
      const paths = [...byPath.keys()].filter((path) => path.startsWith(`${folder}/`));
      return paths.length > 0 ? paths : undefined;
    },
  };
}

/** For looking at the data before a study is made for them: the first table that is read is kept for one more reading. */
export function keepingFirstTable(files: Files): Files {
  let kept: { key: string; table: DatedTable } | undefined;
  let isFirst = true;
  const handOver: Files['handOver'] = async (options, read) => {
    // The frequency plays no part in reading, and is what the study adds.
    const key = JSON.stringify({ ...options, frequency: undefined });
    const table = kept?.key === key ? kept.table : await read();
    [kept, isFirst] = [isFirst ? { key, table } : undefined, false];
    return { columns: table.columns, detected: [...table.detected], warnings: [...table.warnings] };
  };
  return { ...files, handOver };
}

/** A file's text, from UTF-8, UTF-16 or a Windows code page, without its byte-order mark. */
export const readText = (files: Files, path: string, maxBytes: number): string =>
  decode(files.read(path, maxBytes), path).text;
