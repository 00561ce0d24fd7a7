// Export to other platforms, and import from Pine. Loads without Blockly or a DOM.
export { exportStrategy, type ExportResult } from './export/export-strategy';
export type { ExportTarget } from './export/target';

export { coverageTable } from './export/coverage';
export { importPine, type ImportResult } from './import/import-pine';
