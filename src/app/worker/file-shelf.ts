import { fileName, InputError, type ReadingQuestion } from '../../common/index.js';
import { LIMITS, memoryFiles, tooLarge, type DatedTable, type Files } from '../../data/index.js';
import type { GivenFile } from '../shared/messages.js';

/** The study is checked at each edit, and reading is the slow part of that. */
const MOST_TABLES = 8;

export interface OpenedFiles extends Files {
  /** What the tables that were read so far leave open. */
  readonly questions: readonly ReadingQuestion[];
}

/** Keeps the bytes of the user's files, and the tables that were read from them. */
export class FileShelf {
  #bytes = new Map<number, Promise<Uint8Array | InputError>>();
  readonly #tables = new Map<string, DatedTable>();

  async open(given: readonly GivenFile[]): Promise<OpenedFiles> {
    this.#bytes = new Map(given.map(({ id, file }) => [id, this.#bytes.get(id) ?? bytesOf(file)]));
    const contents = await Promise.all(this.#bytes.values());
    const byName = new Map(given.map(({ file }, i) => [file.name, contents[i]]));
    const questions: ReadingQuestion[] = [];
    return {
      questions,
      locate: locatingByName(),
      list: () => undefined,
      read(name, maxBytes) {
        const bytes = byName.get(name) ?? missing(name);
        if (bytes instanceof InputError) throw bytes;
        if (bytes.length > maxBytes) throw tooLarge(name, maxBytes);
        return bytes;
      },
      handOver: async (options, read) => {
        const key = JSON.stringify([given.map(({ id }) => id), { ...options, frequency: undefined }]);
        const table = this.#tables.get(key) ?? (await read());
        this.#tables.delete(key);
        this.#tables.set(key, table);
        for (const oldest of [...this.#tables.keys()].slice(0, -MOST_TABLES)) this.#tables.delete(oldest);
        questions.push(...(table.questions ?? []));
        return { columns: table.columns, detected: [...table.detected], warnings: [...table.warnings] };
      },
    };
  }
}

async function bytesOf(file: File): Promise<Uint8Array | InputError> {
  if (file.size > LIMITS.bytes) return tooLarge(file.name, LIMITS.bytes);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    const cure = 'If it was changed or moved, choose it again. If it is a folder, choose the files in it.';
    return new InputError('CANNOT_READ', `${file.name} cannot be read. ${cure}`);
  }
}

const missing = (name: string) =>
  new InputError(
    'FILE_NOT_FOUND',
    `${name} is named in the study, but this page does not have it. Choose that file here. For a folder, choose the files in it.`,
  );

/** A browser gives a file's name without its folder, so two paths that end alike would be taken for one file. */
function locatingByName(): Files['locate'] {
  const { locate } = memoryFiles();
  const paths = new Map<string, string>();
  return (written) => {
    const [name, path] = [fileName(written), locate(written)];
    const other = paths.get(name) ?? path;
    paths.set(name, other);
    if (other === path) return name;
    const problem = `The study names both ${other} and ${path}, and a browser knows a file only by its name`;
    throw new InputError('CANNOT_READ', `${problem}. Rename one of them.`);
  };
}
