import { parseJsonText } from '../../language/json-text';

test.each([' ', '\t', '\r\n', '\u00a0'])(
  '%j before a colon neither makes nor hides a repeated key',
  (space) => {
    expect(parseJsonText(`{"a"${space}: 1, "b"${space}: 2}`)).toEqual({ a: 1, b: 2 });
    expect(() => parseJsonText(`{"a"${space}: 1, "a": 2}`)).toThrow(/the key "a" is given twice/);
  },
);

test.each([3, 12, 13, 40])('among %i keys, only a repeat within one object counts', (count) => {
  const pairs = (inner) => Array.from({ length: count }, (_, index) => `"k${index}": ${inner}`).join();
  expect(Object.keys(parseJsonText(`{${pairs(`{${pairs(0)}}`)}}`))).toHaveLength(count);
  for (const key of ['k0', `k${count - 1}`])
    expect(() => parseJsonText(`{${pairs(`{${pairs(0)}}`)}, "${key}": 1}`)).toThrow(
      `the key "${key}" is given twice`,
    );
});
