import { parseCode, toCode } from '../../language';
import { isStackOverflow } from '../../language/errors';
import { evaluate, readPrices } from '../../src/engine';
import { caseLanguage, errorOf, node } from '../support/cases';
import { marketOf } from '../support/markets';

test.each([
  [
    () => parseCode('1\n 2', caseLanguage),
    { line: 2, column: 2, reason: expect.stringMatching(/^2 values are left/) },
  ],
  [
    () => toCode(node('text'), caseLanguage),
    { path: 'Value', reason: expect.stringMatching(/^Value of .* filled in\.$/) },
  ],
  [
    () => readPrices('Date,Close\n01/02/2024,1\n02/03/2024,2'),
    { line: 2, option: 'dateOrder', reason: '"01/02/2024" could have the day or the month first.' },
  ],
  [
    () => evaluate('"y" close', marketOf([1])),
    { option: 'data', reason: expect.stringMatching(/Loaded: X\.$/) },
  ],
])('an error has its place, its cause and the option that settles it as fields (%#)', (action, fields) => {
  expect(errorOf(action)).toMatchObject(fields);
});

test("Firefox's stack overflow is known for one", () => {
  const errors = [{ name: 'InternalError' }, new RangeError(), new TypeError(), undefined];
  expect(errors.map(isStackOverflow)).toEqual([true, true, false, false]);
});
