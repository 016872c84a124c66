import { defineStrategy, nearestAllowed, proportionalTo } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'equal-weight',
  summary: 'Gives each of the n eligible assets the same weight, 1/n.',
  needsHistory: false,
  allocate: (context) => nearestAllowed(context, proportionalTo(context.window.assets.map(() => 1))),
});
