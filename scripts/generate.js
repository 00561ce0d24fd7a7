// Rewrites the committed files that come from the build. Tests fail while one is out of date.
const { writeFileSync } = require('node:fs');
const { builtInMetadata } = require('../dist/engine.cjs');
const { coverageTable } = require('../dist/targets.cjs');
const { apiReport } = require('./api-report');
const { operatorReference } = require('./operator-reference');

writeFileSync('docs/operators.md', operatorReference(builtInMetadata()));
writeFileSync('docs/coverage.md', coverageTable());
writeFileSync('test/release/api-report.txt', apiReport());
