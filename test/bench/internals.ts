export { workspaceOfEntries } from '../../generators/entries-to-workspace';
export { readDocument } from '../../generators/read-document';
export { print } from '../../language/postfix/print';
export { builtInLanguage } from '../../src/engine/library';
