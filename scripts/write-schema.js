// The build bundles and runs this, since it imports TypeScript.
import { writeFileSync } from 'node:fs';
import { studyJsonSchema } from '../src/study/index.js';

writeFileSync('study.schema.json', `${JSON.stringify(studyJsonSchema(), null, 2)}\n`);
