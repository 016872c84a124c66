// The few shell commands that the manual's samples use, run in a page's own folder.
import { cpSync, mkdirSync, readFileSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { packagePath } from '../../src/node/index.js';
import { runSteadily } from './steady.js';

/** What the samples call the page's folder. */
const SHOWN_FOLDER = '/home/you/project';
const PACKAGE = 'node_modules/tailwalk/';

const firstLines = (text, count) => (text.match(/.*\n|.+/g) ?? []).slice(0, count).join('');
const unquoted = (word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
const printed = (stdout) => ({ status: 0, stdout, stderr: '', both: stdout });

export class Shell {
  #home;
  /** The text of each study that a command has run, so that the tests need not run it again. */
  used = new Set();

  /** The folder starts as a user's would, with the package installed, and with the prices that the examples name. */
  constructor(folder) {
    mkdirSync(join(folder, 'node_modules'), { recursive: true });
    this.cwd = this.#home = realpathSync(folder);
    symlinkSync(packagePath(''), join(folder, 'node_modules/tailwalk'), 'junction');
    cpSync(packagePath('data/dow30.csv'), join(folder, 'prices.csv'));
  }

  /** Writes a file, and gives its whole path. */
  save(name, contents) {
    const path = this.#own(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
    return path;
  }

  /** A command line, which may end in `> FILE` or `| head -n N` and a comment. */
  async run(line) {
    const all = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g);
    const comment = all.findIndex((word) => word.startsWith('#'));
    const words = comment < 0 ? all : all.slice(0, comment);
    const end = words.findIndex((word) => word === '>' || word === '|');
    const result = await this.#command((end < 0 ? words : words.slice(0, end)).map(unquoted));
    const shown = end < 0 ? result : this.#redirect(result, words.slice(end).map(unquoted).join(' '));
    const anywhere = (text) => text.replaceAll(this.#home, SHOWN_FOLDER).replaceAll(packagePath('/'), PACKAGE);
    return { status: result.status, stdout: anywhere(shown.stdout), both: anywhere(shown.both) };
  }

  #redirect({ stdout, stderr }, ending) {
    const [, file, count] = /^> (\S+)$|^\| head -n (\d+)$/.exec(ending) ?? [];
    if (!file && !count) throw new Error(`A line may end in "> FILE" or "| head -n N", but not in "${ending}".`);
    if (file) this.save(file, stdout);
    const left = file ? '' : firstLines(stdout, Number(count));
    return { stdout: left, both: stderr + left };
  }

  #command([program, ...args]) {
    if (program === 'npx' && args[0] === 'tailwalk') {
      if (args[1] === 'run') for (const arg of args) if (/\.ya?ml$/.test(arg)) this.#noteUse(arg);
      return runSteadily(this.cwd, args.slice(1));
    }
    if (program === 'cat') return printed(args.map((file) => this.#read(file)).join(''));
    if (program === 'head' && args[0] === '-n') return printed(firstLines(this.#read(args[2]), Number(args[1])));
    if (program === 'cd') this.cwd = realpathSync(this.#own(args[0]));
    else if (program === 'cp') this.#copy(args.slice(0, -1), args.at(-1));
    else throw new Error('A sample may use only npx tailwalk, cat, head -n, cp and cd.');
    return printed('');
  }

  #copy(sources, target) {
    const isFolder = statSync(this.#own(target), { throwIfNoEntry: false })?.isDirectory();
    for (const source of sources.filter((word) => word !== '-r'))
      cpSync(resolve(this.cwd, source), this.#own(isFolder ? join(target, basename(source)) : target), {
        recursive: sources.includes('-r'),
      });
  }

  #noteUse(file) {
    if (statSync(resolve(this.cwd, file), { throwIfNoEntry: false })) this.used.add(this.#read(file));
  }

  #read(file) {
    return readFileSync(resolve(this.cwd, file), 'utf8');
  }

  /** The path of something that the page may change. The package is a link to the checkout, so it is not. */
  #own(name) {
    const path = resolve(this.cwd, name);
    if (`${path}${sep}`.startsWith(this.#home + sep) && !path.startsWith(join(this.#home, 'node_modules'))) return path;
    throw new Error(`${name} is not one of the page's own files.`);
  }
}
