/** @jest-environment jsdom */
import '../support/text-encoder';
import { generateCode, verifyOperators } from '../../src/testing';
import { caseMetadata } from '../support/cases';

test("the helpers work in jest's jsdom environment too", () => {
  expect(generateCode(caseMetadata, '"EUR/USD"  "fx" quote')).toBe('"EUR/USD" "fx" quote');
  expect(verifyOperators(caseMetadata)).toEqual(Object.keys(caseMetadata));
});
