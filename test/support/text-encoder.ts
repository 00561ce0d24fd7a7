import { TextDecoder, TextEncoder } from 'node:util';

// Blockly needs these as it loads, and jest's jsdom environment lacks them.
Object.assign(globalThis, { TextDecoder, TextEncoder });
