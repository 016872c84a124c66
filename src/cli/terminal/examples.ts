// The studies that ship under examples/, made ready for a folder of the user's.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseDocument, visit, type Document } from 'yaml';
import { InputError, suggest } from '../../common/index.js';
import { packagePath } from '../../node/index.js';

export const STUDY_FILE = 'study.yaml';

/** A study that names each file as if it lay beside it, and where those files are now, by name. */
export interface Example {
  readonly study: Document;
  readonly files: Map<string, string>;
}

/** Each YAML file in a folder of examples/, by its name. A `study.yaml` goes by its folder's. */
export function examplePaths(): Map<string, string> {
  const root = packagePath('examples');
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.yaml'));
  const nameOf = (path: string) => (basename(path) === STUDY_FILE ? basename(dirname(path)) : basename(path, '.yaml'));
  return new Map(paths.map((path) => [nameOf(path), join(root, path)] as const).sort());
}

export function openExample(name: string): Example {
  const paths = examplePaths();
  const path = paths.get(name);
  if (!path)
    throw new InputError('BAD_OPTIONS', `There is no example "${name}". ${suggest(name, [...paths.keys()], Infinity)}`);
  // Its comments give commands and a schema by their paths in the package.
  const text = readFileSync(path, 'utf8')
    .replace(/^# yaml-language-server.*\n/, '')
    .replace(/^#.*/gm, (comment) =>
      comment.replace(/examples\/\S+\.yaml/g, STUDY_FILE).replace(/\b(data|examples\/\S+)\//g, ''),
    );
  const study = parseDocument(text);
  const files = new Map<string, string>();
  visit(study, {
    Scalar(_, node) {
      if (typeof node.value !== 'string') return;
      const source = join(dirname(path), node.value);
      if (!existsSync(source) || !statSync(source).isFile()) return;
      files.set(basename(source), source);
      node.value = `${node.value.startsWith('./') ? './' : ''}${basename(source)}`;
    },
  });
  return { study, files };
}

/** A line for each of the files that holds somebody else's data. */
export function creditsOf(names: Iterable<string>): string[] {
  const credits = JSON.parse(readFileSync(packagePath('data/credits.json'), 'utf8')) as Record<string, string>;
  return [...names].filter((name) => name in credits).map((name) => `${name}: ${credits[name]}`);
}
