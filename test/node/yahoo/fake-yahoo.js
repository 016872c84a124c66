// Preloaded into the command line, in place of the network.
import { BARS, chart, symbolIn, unknownSymbol } from './yahoo-reply.js';

const STUB = { '2021-03-12T14:30Z': 12.1 };

globalThis.fetch = async (url) =>
  symbolIn(url) === 'NOPE' ? unknownSymbol() : Response.json(chart(symbolIn(url) === 'STUB' ? STUB : BARS));
