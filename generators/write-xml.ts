import { topBlocksOf, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { savedState } from '../blocks/field-state';
import { isOurType } from '../blocks/names';
import { StrategyError } from '../language/errors';
import { portableJson, preview } from '../language/json';
import { BOX_ATTRIBUTES, FLAGS } from './read-xml';

type Attributes = Record<string, unknown>;

function escape(text: unknown): string {
  return (
    String(text)
      .replace(/[&<>"\r\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)
      .replace(/&#34;/g, '&quot;')
      // Only a comment can hold these, and XML cannot. Values escape them as JSON.
      .replace(/[^ -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
  );
}

function element(name: string, attributes: Attributes, content: string = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value)}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
}

function textElement(name: string, attributes: Attributes, text: unknown): string {
  return element(name, attributes, escape(text ?? '').replaceAll('&quot;', '"'));
}

function attributesOf(state: object): Attributes {
  const names = [
    ['id', 'id'],
    ...Object.entries(BOX_ATTRIBUTES),
    ...[...FLAGS, 'pinned'].map((flag) => [flag, flag]),
  ];
  return Object.fromEntries(names.map(([name, key]) => [name, (state as Attributes)[key]]));
}

function socketXml({ shadow, block }: NonNullable<BlockState['next']>): string {
  return (shadow ? blockXml(shadow, 'shadow') : '') + (block ? blockXml(block, 'block') : '');
}

function blockXml(block: BlockState, tag: string): string {
  const { type, extraState, fields = {}, inputs = {}, icons, data, next } = block;
  const isOurs = isOurType(type);
  if (!isOurs && [extraState, ...Object.values(fields)].some((state) => typeof state === 'object')) {
    throw new StrategyError(
      'host-block',
      `Only its own product can write the block ${preview(type)} as XML.`,
    );
  }
  let content = '';
  if (extraState) content += isOurs ? element('mutation', { state: portableJson(extraState) }) : extraState;
  for (const [name, state] of Object.entries(fields))
    content += textElement('field', { name }, isOurs ? savedState(state) : state);
  if (icons?.comment) content += textElement('comment', attributesOf(icons.comment), icons.comment.text);
  if (data) content += textElement('data', {}, data);
  for (const [name, socket] of Object.entries(inputs))
    content += element('value', { name }, socketXml(socket));
  if (next) content += element('next', {}, socketXml(next));
  const reasons = block.disabledReasons ?? (block.enabled === false ? ['MANUALLY_DISABLED'] : []);
  const disabled = reasons.length ? reasons.map(encodeURIComponent).join(',') : undefined;
  return element(tag, { type, ...attributesOf(block), 'disabled-reasons': disabled }, content);
}

/** Blockly's JSON as Blockly's XML, one top block to a line. Nothing is indented, as white space is data. */
export function writeXml(workspace: WorkspaceState): string {
  const listed = (key: string): Attributes[] => (Array.isArray(workspace[key]) ? workspace[key] : []);
  const variables = listed('variables').map(({ name, id, type }) =>
    textElement('variable', { id, type }, name),
  );
  const lines = [
    ...(variables.length ? [element('variables', {}, variables.join(''))] : []),
    ...listed('workspaceComments').map((comment) =>
      textElement('comment', attributesOf(comment), comment.text),
    ),
    ...topBlocksOf(workspace).map((block) => blockXml(block, 'block')),
  ];
  return element('xml', { xmlns: 'https://developers.google.com/blockly/xml' }, `\n${lines.join('\n')}\n`);
}
