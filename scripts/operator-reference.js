const templateOf = (text) =>
  text
    .replace(/<br\/>|<\/?center>|<<\w+>>/g, ' ')
    .replace(/ +/g, ' ')
    .trim();

const blanks = (text) => text.replace(/\{\{(.*?)\}\}/g, '[$1]');
const cell = (text) => String(text).replace(/[|*<_]/g, '\\$&');

function inputOf([name, { tooltip, input }]) {
  const options = Object.values(input.options ?? {}).flatMap((option) =>
    input.dependsOn ? Object.values(option) : option,
  );
  const start = input.default === undefined ? '' : ` Starts as \`${JSON.stringify(input.default)}\`.`;
  const choices = options.length
    ? ` One of ${[...new Set(options)].map((option) => `\`${JSON.stringify(option)}\``).join(', ')}.`
    : '';
  return `**${name}**: ${cell(tooltip)}${start}${choices}`;
}

function rowOf({ title, subtitle, template, syntax, repeat, returns, params }) {
  const rows =
    repeat &&
    `${blanks(repeat.syntax ?? templateOf(repeat.template))}${repeat.join ? ` ${repeat.join}` : ''}…`;
  const code = blanks(syntax).replace('[...]', rows);
  const block = `**${cell(title)}**<br>${cell(blanks(templateOf(template)))}<br>\`${code}\``;
  return `| ${block} | ${cell(subtitle)} | ${Object.entries(params).map(inputOf).join('<br>')} | ${returns} |`;
}

/** docs/operators.md, from the built-in metadata. */
function operatorReference(metadata) {
  const sections = new Map();
  for (const operator of Object.values(metadata)) {
    const heading = [operator.category, operator.group].filter(Boolean).join(': ');
    sections.set(heading, [...(sections.get(heading) ?? []), rowOf(operator)]);
  }
  const tables = [...sections].map(([heading, rows]) =>
    [`## ${heading}`, '', '| Block and code | Meaning | Inputs | Gives |', '|---|---|---|---|', ...rows].join(
      '\n',
    ),
  );
  const introduction =
    '`npm run generate` writes this page from the built-in metadata. [The engine](engine.md) gives the rules that all operators share.';
  return `${['# Operator reference', introduction, ...tables].join('\n\n')}\n`;
}

module.exports = { operatorReference };
