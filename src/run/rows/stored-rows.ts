// A stretch as the rows of the database's tables. Whoever walks makes them, so that the coordinator only passes them on.
import { Periods, Rebalances, tradesOf, type Stretch } from '../../backtest/index.js';
import type { Vector } from '../../math/index.js';
import { JsonBytes, literalOf, type Literal } from './json-bytes.js';

/** For each table, pieces of JSON in UTF-8. A piece is a list of rows, and a row a list of its `STORED_COLUMNS`. */
export type StoredRows = Readonly<Record<keyof typeof STORED_COLUMNS, readonly Uint8Array[]>>;

// prettier-ignore
export const STORED_COLUMNS = {
  periods: [
    'start_date', 'end_date',
    'flow', 'traded', 'trading_cost', 'holding_cost', 'gross_return', 'net_return', 'wealth',
    'trades',
  ],
  rebalances: [
    'date', 'traded_on', 'status', 'reason', 'solver',
    'objective', 'gap', 'expected_mean', 'expected_stdev', 'expected_var95', 'expected_cvar95', 'turnover', 'selected',
    'weights', 'traded_weights',
  ],
} as const;

/** A piece ends with the row that passes this, since SQLite holds several copies of it. */
const PIECE_BYTES = 2 ** 20;

const [OPEN, CLOSE, COMMA] = [...'[],'].map((character) => character.charCodeAt(0));
const [NULL, NO_DATE, OPEN_OBJECT, CLOSE_OBJECT] = ['null', 'null,', '"{', '}"'].map(literalOf);

const json = new JsonBytes();

/** Texts as JSON, each with its comma. Half a character, as in a message that was cut short, is not valid UTF-8. */
const textsOf = (...texts: (string | undefined)[]): Literal =>
  literalOf(texts.map((text) => `${JSON.stringify(text?.replace(/\p{Surrogate}/gu, '\ufffd') ?? null)},`).join(''));

/** Writes the rows of any walk on these assets and dates. */
export class RowWriter {
  /** Each asset's name and a colon, as they stand in JSON that is itself a text in JSON. */
  readonly #keys: readonly Literal[];
  readonly #dateTexts: (Literal | undefined)[];

  constructor(
    assets: readonly string[],
    private readonly dates: readonly string[],
  ) {
    this.#keys = assets.map((asset) => literalOf(JSON.stringify(`${JSON.stringify(asset)}:`).slice(1, -1)));
    this.#dateTexts = dates.map(() => undefined);
  }

  /** The stretch must have its weights and any trades. Its step 0 is on `firstRow` of the dates. */
  rowsOf(stretch: Stretch, firstRow = 0): StoredRows {
    return { periods: this.#periods(stretch, firstRow), rebalances: this.#rebalances(stretch, firstRow) };
  }

  #periods(stretch: Stretch, firstRow: number): Uint8Array[] {
    const { length, flow, traded, tradingCost, holdingCost, grossReturn, netReturn, wealth } = new Periods(
      stretch.periods,
    );
    const columns = [flow, traded, tradingCost, holdingCost, grossReturn, netReturn, wealth];
    return piecesOf(length, (k) => {
      this.#date(firstRow + stretch.from + k);
      this.#date(firstRow + stretch.from + k + 1);
      writeNumbers(columns, k);
      this.#byAsset(tradesOf(stretch, k));
    });
  }

  #rebalances(stretch: Stretch, firstRow: number): Uint8Array[] {
    const rebalances = new Rebalances(stretch.rebalances, []);
    const { objective, gap, expected, turnover, selected } = rebalances;
    const columns = [
      objective,
      gap,
      expected.mean,
      expected.stdev,
      expected.var95,
      expected.cvar95,
      turnover,
      selected,
    ];
    const words = new Map(rebalances.outcomes.map((one) => [one, textsOf(one.status, one.reason, one.solver)]));
    return piecesOf(rebalances.length, (k) => {
      this.#date(firstRow + rebalances.step[k]);
      this.#date(firstRow + rebalances.tradeStep[k]);
      json.literal(words.get(rebalances.outcomeOf(k)) as Literal);
      writeNumbers(columns, k);
      this.#byAsset(rebalances.weightsOf(k));
      json.byte(COMMA);
      this.#byAsset(rebalances.tradedWeightsOf(k));
    });
  }

  #date(row: number): void {
    json.literal(Number.isNaN(row) ? NO_DATE : (this.#dateTexts[row | 0] ??= textsOf(this.dates[row])));
  }

  /** A text that holds an object without the zeros, such as {"KO":0.4,"XOM":0.6}. */
  #byAsset(values: Vector | undefined): void {
    if (!values) return json.literal(NULL);
    json.literal(OPEN_OBJECT);
    for (let j = 0, count = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      if (count++ > 0) json.byte(COMMA);
      json.literal(this.#keys[j]);
      json.shortNumber(values, j);
    }
    json.literal(CLOSE_OBJECT);
  }
}

function writeNumbers(columns: readonly Vector[], k: number): void {
  for (let i = 0; i < columns.length; i++) {
    json.number(columns[i], k);
    json.byte(COMMA);
  }
}

function piecesOf(rows: number, writeRow: (k: number) => void): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  // An error may have left part of a row behind.
  json.length = 0;
  for (let k = 0; k < rows; k++) {
    json.byte(json.length === 0 ? OPEN : COMMA);
    json.byte(OPEN);
    writeRow(k);
    json.byte(CLOSE);
    if (k + 1 < rows && json.length < PIECE_BYTES) continue;
    json.byte(CLOSE);
    pieces.push(json.take());
  }
  return pieces;
}
