// The earlier build that today's is held against.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { OURS } from '../workspace.js';

const COMMIT = 'b430932e3480ecd9928161b04537714866606cbb';
export const BASELINE = COMMIT.slice(0, 7);

const NO_HISTORY =
  `The benchmark builds commit ${BASELINE}, which git cannot find here. In a shallow clone, run "git fetch --unshallow". ` +
  'Without a clone, build that commit elsewhere with "npm ci", and set TAILWALK_BASELINE to its folder.';

/** Builds it in an empty folder with its own packages, unless TAILWALK_BASELINE names a build. Gives the build's folder. */
export function buildBaseline(folder: string): string {
  const given = process.env.TAILWALK_BASELINE;
  if (given) {
    if (existsSync(join(given, 'dist/built'))) return resolve(given);
    throw new Error(
      `TAILWALK_BASELINE is ${given}, which holds no build. Check out ${BASELINE} there, and run "npm ci".`,
    );
  }
  const archive = spawnSync('git', ['archive', '--output', join(folder, 'source.tar'), COMMIT], {
    cwd: OURS,
    encoding: 'utf8',
  });
  if (archive.status !== 0) throw new Error(`${NO_HISTORY}\n${archive.error?.message ?? archive.stderr}`);

  console.error(`Building ${BASELINE}. Where SQLite has to be compiled, this takes a few minutes.`);
  // Installing builds it too.
  for (const command of ['tar -xf source.tar', 'npm ci --include=dev --no-audit --no-fund']) {
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: folder,
      shell: true,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    if (status !== 0) throw new Error(`"${command}" failed for ${BASELINE}:\n${stdout}${stderr}`);
  }
  return folder;
}
