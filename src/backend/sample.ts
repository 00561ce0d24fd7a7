import content from '@observablehq/sample-datasets/aapl.csv';
import { SAMPLE_SYMBOL, type DataFile } from './data-file';

export const SAMPLE_FILE: DataFile = { kind: 'prices', name: SAMPLE_SYMBOL, content };
