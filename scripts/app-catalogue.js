// What the app builds its form from, so that the page need not load the core to show it.
import { describeBuiltIns, studyJsonSchema, USUAL_STRATEGIES } from '../src/study/index.js';

export const catalogue = {
  // The strategies' part of it repeats all the rest, and the form takes their parameters from the next key.
  study: { properties: { ...studyJsonSchema().properties, strategies: undefined } },
  strategies: describeBuiltIns(),
  usualStrategies: USUAL_STRATEGIES,
};
