import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { isOurType } from '../blocks/names';
import { isStackOverflow, StrategyError } from '../language/errors';
import { preview, setOwn } from '../language/json';
import { limitError } from '../language/limits';

/** The XML of a host's top blocks. Only Blockly, which has their definitions, can convert it faithfully. */
export const hostXml: WeakMap<BlockState, string> = new WeakMap();

export const FLAGS = ['collapsed', 'deletable', 'movable', 'editable', 'inline'] as const;
export const BOX_ATTRIBUTES = { x: 'x', y: 'y', w: 'width', h: 'height' } as const;

function childrenOf(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

function invalid(cause: string): StrategyError {
  return new StrategyError('invalid-xml', `This is not Blockly XML: ${cause}`);
}

/** The attributes that blocks and comments share. */
function attributesOf({ attributes }: XmlElement): Record<string, string | number | boolean> {
  const read: Record<string, string | number | boolean> = {};
  if (attributes.id) read.id = attributes.id;
  for (const [name, key] of Object.entries(BOX_ATTRIBUTES)) {
    if (Number.isFinite(parseFloat(attributes[name]))) read[key] = parseFloat(attributes[name]);
  }
  for (const flag of [...FLAGS, 'pinned']) if (attributes[flag]) read[flag] = attributes[flag] === 'true';
  return read;
}

function socketOf(element: XmlElement, text: string): NonNullable<BlockState['next']> {
  const socket: NonNullable<BlockState['next']> = {};
  for (const child of childrenOf(element)) {
    if ((child.name !== 'block' && child.name !== 'shadow') || socket[child.name]) {
      throw invalid(`<${element.name}> cannot hold this <${child.name}>.`);
    }
    socket[child.name] = blockOf(child, text);
  }
  return socket;
}

function blockOf(element: XmlElement, text: string): BlockState {
  const { type, disabled, 'disabled-reasons': reasons } = element.attributes;
  if (!type) throw invalid('a block has no type.');
  const block: BlockState = { type, ...attributesOf(element) };
  if (reasons) block.disabledReasons = reasons.split(',').map(decodeURIComponent);
  else if (disabled === 'true' || disabled === 'disabled') block.enabled = false;
  for (const child of childrenOf(element)) {
    const { name = '', state = '{}' } = child.attributes;
    if (child.name === 'field') setOwn((block.fields ??= {}), name, child.text);
    else if (child.name === 'value' || child.name === 'statement') {
      if (block.inputs && Object.hasOwn(block.inputs, name))
        throw invalid(`the input ${preview(name)} is given twice.`);
      setOwn((block.inputs ??= {}), name, socketOf(child, text));
    } else if (child.name === 'next') block.next = socketOf(child, text);
    else if (child.name === 'data') block.data = child.text;
    else if (child.name === 'comment')
      block.icons = {
        comment: { text: child.text, pinned: false, height: 80, width: 160, ...attributesOf(child) },
      };
    else if (child.name === 'mutation')
      block.extraState = isOurType(type) ? JSON.parse(state) : text.slice(child.start, child.end);
    else throw invalid(`a block cannot hold <${child.name}>.`);
  }
  return block;
}

function workspaceOf(root: XmlElement, text: string): WorkspaceState {
  if (root.name !== 'xml' && root.name !== 'block')
    throw invalid(`it starts with <${root.name}>, not <xml>.`);
  const blocks: BlockState[] = [];
  const comments: object[] = [];
  const rest: WorkspaceState = {};
  for (const child of root.name === 'xml' ? childrenOf(root) : [root]) {
    if (child.name === 'block') {
      const block = blockOf(child, text);
      if (!isOurType(block.type)) hostXml.set(block, text.slice(child.start, child.end));
      blocks.push(block);
    } else if (child.name === 'comment') comments.push({ ...attributesOf(child), text: child.text });
    else if (child.name === 'variables') {
      rest.variables = childrenOf(child).map(({ text: name, attributes }) => ({ name, ...attributes }));
    } else throw invalid(`<xml> cannot hold <${child.name}>.`);
  }
  if (comments.length) rest.workspaceComments = comments;
  return withTopBlocks(rest, blocks);
}

/** Blockly's XML as Blockly's JSON, with no DOM. Blockly's own reader would accept a file that is cut short. */
export function readXml(source: string): WorkspaceState {
  const text = source.replace(/^\s+(?=<\?xml)/, '');
  try {
    return workspaceOf(parseXml(text, { includeOffsets: true }).root!, text);
  } catch (error) {
    if (isStackOverflow(error)) throw limitError('depth');
    if (error instanceof SyntaxError || error instanceof URIError)
      throw invalid('a block has a damaged attribute.');
    if (!(error instanceof XmlError)) throw error;
    const { line, column, message } = error;
    // The parser has no field for its cause, which it follows with the place and an excerpt.
    const reason = `this is not valid XML: ${message.split(' (line ')[0]}.`;
    throw new StrategyError('invalid-xml', `Line ${line}, column ${column}: ${reason}`, {
      line,
      column,
      reason,
    });
  }
}
