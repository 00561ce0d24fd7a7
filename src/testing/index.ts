// For an integrator's own tests. Runs headless Blockly, and needs no browser.
export { generateCode, type TestOptions } from './generate-code';
export { verifyOperators } from './verify-operators';
