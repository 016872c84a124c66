// Sample output: runs the commands of a page's console blocks, and puts what each prints below it.
import { codeBlocks, refuseOthers } from './pages.js';
import { COLUMNS } from './steady.js';

const PROMPT = '$ ';

/** Goes through the page in order, saving the files that it shows and running its commands. */
export async function withSamples(text, shell) {
  let done = '';
  let from = 0;
  for (const { language, options, code, file, start } of codeBlocks(text)) {
    if (file) shell.save(file, code);
    if (language !== 'console') continue;
    done += text.slice(from, start) + (await sample(code, options, shell));
    from = start + code.length;
  }
  return done + text.slice(from);
}

async function sample(code, { lines, match, quiet, fails, ...others }, shell) {
  refuseOthers(others);
  const commands = code.split('\n').filter((line) => line.startsWith(PROMPT));
  if (commands.length === 0) throw new Error(`A console block has no line that starts with "${PROMPT}".`);
  const shown = [];
  for (const [i, command] of commands.entries()) {
    const { status, stdout, both } = await shell.run(command.slice(PROMPT.length)).catch((error) => {
      throw new Error(`${command}\n${error.message}`, { cause: error });
    });
    const shouldFail = Boolean(fails) && i === commands.length - 1;
    if (shouldFail !== (status !== 0))
      throw new Error(`${command}\n${shouldFail ? 'It should fail, but did not' : 'It failed'}:\n${both}`);
    const output = cut(matching(linesOf(quiet ? stdout : both), match), lines).flatMap(folded);
    if (output.some((line) => line.startsWith(PROMPT) || line.startsWith('```')))
      throw new Error(`${command}\nIts output has a line that would be read as a command or as the block's end.`);
    shown.push(command, ...output);
  }
  return `${shown.join('\n')}\n`;
}

function linesOf(output) {
  const text = output.replace(/[ \t\r]+$/gm, '').replace(/^\n+|\n+$/g, '');
  return text ? text.split('\n') : [];
}

/** Only the lines that have this word, with a mark for each stretch of others. */
function matching(lines, word) {
  if (word === undefined) return lines;
  if (!lines.some((line) => line.includes(word))) throw new Error(`No line of the output has "${word}".`);
  return lines.flatMap((line, i) => (line.includes(word) ? line : i === 0 || lines[i - 1].includes(word) ? '…' : []));
}

/** A terminal folds a long message by itself, but a page would make the reader scroll. */
const folded = (line) =>
  /^(Warning|Error): /.test(line) ? line.match(new RegExp(`\\S.{0,${COLUMNS - 1}}(?= |$)|\\S+`, 'g')) : line;

/** `range` is a count, such as 12, or the first and last lines, such as 3-12. */
function cut(lines, range) {
  if (range === undefined) return lines;
  const [, first = 1, last] = /^(?:([1-9]\d*)-)?(\d+)$/.exec(range) ?? [];
  if (last === undefined) throw new Error(`lines=${range} must be a count or a range, such as 12 or 3-12.`);
  const kept = lines.slice(first - 1, Number(last));
  if (kept.length === 0) return [];
  return [...(first > 1 ? ['…'] : []), ...kept, ...(lines.length > last ? ['…'] : [])];
}
