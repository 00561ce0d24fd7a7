import * as Blockly from 'blockly/core';
import { portableJson } from '../language/json';

/** Makes a block save the same state as `extraState` in JSON and as `<mutation state="…">` in XML. */
export function keepExtraState<State>(
  block: Blockly.Block,
  save: () => State,
  load: (state: State) => void,
): void {
  block.saveExtraState = save;
  block.loadExtraState = load;
  block.mutationToDom = (): Element => {
    const mutation = Blockly.utils.xml.createElement('mutation');
    mutation.setAttribute('state', portableJson(save()));
    return mutation;
  };
  block.domToMutation = (mutation: Element): void => load(JSON.parse(mutation.getAttribute('state') ?? '{}'));
}
