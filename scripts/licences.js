// The licences of bundled packages ask that their text goes with them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const BETWEEN_LICENCES = `\n${'='.repeat(80)}\n\n`;

/** Each text that the packages in these results of esbuild have, under the names of those that share it. */
export function licencesOf(bundles) {
  const packages = bundles
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((file) => file.match(/(?<=^|:)[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const licences = new Map();
  for (const folder of new Set(packages.sort())) {
    for (const file of readdirSync(folder).filter((name) => /^(licen[cs]e|notice)/i.test(name))) {
      const text = readFileSync(join(folder, file), 'utf8').trim();
      licences.set(text, [...(licences.get(text) ?? []), folder.split('node_modules/').at(-1)]);
    }
  }
  return [...licences].map(([text, names]) => `${names.join('\n')}\n\n${text}\n`);
}
