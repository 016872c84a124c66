import { defineStrategy, nearestAllowed, proportionalTo } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'equal-weight',
  summary: 'Puts 1/n in each eligible asset.',
  needsHistory: false,
  allocate: (context) => nearestAllowed(context, proportionalTo(context.window.assets.map(() => 1))),
});
