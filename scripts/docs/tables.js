// The tables of the reference, from the same descriptions that editors, the help and `tailwalk strategies` show.
import { programOf } from '../../src/cli/index.js';
import { metricCatalogue } from '../../src/evaluate/index.js';
import { studyJsonSchema } from '../../src/study/index.js';
import { runInProcess } from './in-process.js';
import { code, sentence, splitDefault, table } from './markdown.js';
import { optionsOf, refuseOthers } from './pages.js';
import { deepKeysOf, keysOf, valueOf } from './schema-keys.js';

const MARKED = /^(<!-- generated: ([^]*?)-->\n)(?:(?!<!-- generated:)[^])*?^<!-- end -->$/gm;

/** Everything that the tables are made from. */
export async function loadSources() {
  const { textOf } = await runInProcess('.', ['strategies', '--json']);
  const { commands } = await programOf([]);
  return { ...JSON.parse(textOf('stdout')), study: studyJsonSchema(), commands };
}

function named(list, name, what) {
  const found = list.find((one) => one.name === name);
  if (found) return found;
  throw new Error(`There is no ${what} "${name}". There are: ${list.map((one) => one.name).join(', ')}.`);
}

const KEY_HEADINGS = ['Value', 'Default', 'Meaning'];
const keyRow = ({ name, schema, byDefault, meaning }) => ({ name, cells: [valueOf(schema), byDefault, meaning] });

/** Of several strategies, a parameter that they share has one row, which names them. */
function parameterTable(strategies) {
  const rows = new Map();
  for (const { name, params } of strategies) {
    for (const row of deepKeysOf(params).map(keyRow)) {
      const text = JSON.stringify(row);
      rows.set(text, { ...row, owners: [...(rows.get(text)?.owners ?? []), code(name)] });
    }
  }
  return {
    headings: ['Parameter', 'Strategy', ...KEY_HEADINGS],
    rows: [...rows.values()].map(({ name, owners, cells }) => ({
      name,
      cells: [strategies.length > 1 ? owners.join(', ') : '', ...cells],
    })),
  };
}

/** With `brief`, the parameters are only named. */
function memberTable(heading, members, { brief, ...others }) {
  refuseOthers(others);
  const parameter = ({ name, byDefault, meaning }) => {
    const note = byDefault === 'required' ? ' (required)' : byDefault && ` (default: ${byDefault})`;
    return brief ? code(name) : `${code(name)}${note}: ${meaning}`;
  };
  const rows = members.map(({ name, summary, params }) => {
    const parameters = keysOf(params).map(parameter);
    return { name, cells: [summary, brief ? parameters.join(', ') : parameters] };
  });
  return { headings: [heading, 'Description', 'Parameters'], rows };
}

function optionRow({ long, flags, description, defaultValue, mandatory, argChoices }) {
  const { meaning, byDefault = mandatory ? 'required' : '' } = splitDefault(description);
  const choices = argChoices ? ` One of ${argChoices.map(code).join(', ')}.` : '';
  const cells = [defaultValue === undefined ? byDefault : code(defaultValue), sentence(meaning) + choices];
  return { name: long, label: flags, cells };
}

/** Each takes the sources, and the marker's words after its own name. */
const TABLES = {
  keys({ study }, [path, ...words]) {
    const { deep, ...others } = optionsOf(words);
    refuseOthers(others);
    const steps = path.split('.').filter(Boolean);
    const schema = steps.reduce((parent, step) => named(keysOf(parent), step, 'key').schema, study);
    return { headings: ['Key', ...KEY_HEADINGS], rows: (deep ? deepKeysOf : keysOf)(schema).map(keyRow) };
  },
  parameters: ({ strategies }, [names]) =>
    parameterTable(names.split(',').map((name) => named(strategies, name, 'strategy'))),
  strategies: ({ strategies }, words) => memberTable('Strategy', strategies, optionsOf(words)),
  measures: ({ measures }, words) => memberTable('Measure', measures, optionsOf(words)),
  costs: ({ costs }, words) => memberTable('Cost', costs, optionsOf(words)),
  estimators: ({ estimators }, [kind, ...words]) =>
    memberTable(
      code(kind),
      estimators.filter((one) => one.kind === kind),
      optionsOf(words),
    ),
  metrics: () => ({
    headings: ['Key', 'Name', 'Meaning'],
    rows: metricCatalogue.map(({ key, label, explanation }) => ({ name: key, cells: [label, explanation] })),
  }),
  commands: ({ commands }) => ({
    headings: ['Command', 'What it does'],
    rows: commands.map((command) => ({
      name: command.name(),
      label: command.createHelp().subcommandTerm(command).replace(' [options]', ''),
      cells: [sentence(command.description())],
    })),
  }),
  options({ commands }, [name, ...words]) {
    const { group, ...others } = optionsOf(words);
    refuseOthers(others);
    const list = commands.map((command) => ({ name: command.name(), command }));
    const { command } = named(list, name, 'command');
    const isInGroup = ({ helpGroupHeading: heading }) => !group || (heading ?? 'main').includes(group);
    const help = command.createHelp();
    const argumentRows = command.registeredArguments.filter(isInGroup).map((argument) => {
      const term = help.argumentTerm(argument);
      const flags = argument.required ? `<${term}>` : `[${term}]`;
      return optionRow({ ...argument, long: term, flags, mandatory: argument.required });
    });
    const rows = [...argumentRows, ...command.options.filter((one) => !one.hidden && isInGroup(one)).map(optionRow)];
    return { headings: ['Option', 'Default', 'Meaning'], rows };
  },
};

/** `only` also sets the order. A key brings those below it along, and `a..b` is the rows from a to b. */
function chosen(rows, { only, omit }) {
  const rowsOf = (names) =>
    names.split(',').flatMap((name) => {
      const [first, last = first] = name.split('..').map((end) => rows.indexOf(named(rows, end, 'row')));
      const isBelow = (row) => ['.', '['].some((mark) => row.name.startsWith(rows[last].name + mark));
      return [...rows.slice(first, last + 1), ...rows.filter(isBelow)];
    });
  const omitted = omit ? rowsOf(omit) : [];
  return (only ? rowsOf(only) : rows).filter((row) => !omitted.includes(row));
}

function tableOf(marker, sources) {
  const [kind, ...words] = marker.match(/\S+/g) ?? [];
  if (!Object.hasOwn(TABLES, kind)) throw new Error(`The tables are: ${Object.keys(TABLES).join(', ')}.`);
  const isCommon = (word) => /^(only|omit|link:\S+?)=/.test(word);
  const { only, omit, ...links } = optionsOf(words.filter(isCommon));
  const own = words.filter((word) => !isCommon(word));
  const { headings, rows } = TABLES[kind](sources, own);
  const shown = chosen(rows, { only, omit });
  if (shown.length === 0) throw new Error('The table has no rows.');
  const targets = new Map(
    Object.entries(links).flatMap(([option, target]) =>
      option
        .slice('link:'.length)
        .split(',')
        .map((name) => [named(shown, name, 'row to link').name, target]),
    ),
  );
  const titleOf = ({ name, label = name }) =>
    targets.has(name) ? `[${code(label)}](${targets.get(name)})` : code(label);
  return table(
    headings,
    shown.map((row) => [titleOf(row), ...row.cells]),
  );
}

/** The page with each marked table made afresh. */
export function withTables(text, sources) {
  if (text.match(/^<!-- generated:/gm)?.length !== text.match(MARKED)?.length)
    throw new Error('A generated table has no <!-- end --> line.');
  return text.replace(MARKED, (_, opening, marker) => {
    try {
      return `${opening}${tableOf(marker, sources)}\n<!-- end -->`;
    } catch (error) {
      throw new Error(`${opening}${error.message}`, { cause: error });
    }
  });
}

/** The rows of a page's generated tables. */
export const generatedRows = (text) => (text.match(MARKED) ?? []).flatMap((block) => block.match(/^\| .*/gm) ?? []);
