import { InputError } from '../../common/index.js';
import { memoryFiles, type Files } from '../../data/index.js';
import { planStudy, readStudyFile, StudyDocument, type Path, type Plan } from '../../study/index.js';
import type { StudyInput } from '../shared/messages.js';

/** Remembers the key behind each place that it has put into words, so that a message can be led back to its field. */
export class TracedDocument extends StudyDocument {
  readonly paths = new Map<string, Path>();

  constructor(private readonly written: StudyDocument) {
    super(written.contents, written.files, written.file);
  }

  override place(path: Path): string {
    const place = this.written.place(path);
    this.paths.set(place, path);
    return place;
  }
}

const USE_COMMAND = 'save the study and run it with the command line.';

export function openInput({ name, text }: StudyInput, files: Files): TracedDocument {
  const download = () => {
    const problem = 'The study asks for prices from Yahoo, and this page never uses the network';
    throw new InputError('NO_DOWNLOADS', `${problem}. Choose a file of prices, or ${USE_COMMAND}`);
  };
  return new TracedDocument(readStudyFile(memoryFiles({ [name]: text }), name, { ...files, download }));
}

export const planInput = (document: StudyDocument, purpose: 'test' | 'allocate'): Promise<Plan> =>
  planStudy(document, purpose, (path, _timeout, role) => {
    const problem = `${path} is a plugin file, and this page runs only tailwalk's own code`;
    throw new InputError('BAD_PLUGIN', `${problem}. Use a built-in ${role}, or ${USE_COMMAND}`);
  });
