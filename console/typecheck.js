// Runs TypeScript over the console. It cannot see into a template, so it is shown each one as JSX, in memory only.
// As in JSX, a component's tag has to be a name.

import htm from "htm";
import ts from "typescript";

/** @typedef {{tag: string, props: Record<string, string | true> | null, children: Child[]}} Tag */
/** @typedef {Tag | string} Child */

/** Stands for a template's nth value while htm parses it. */
const placeholder = (/** @type {number} */ n) => `\uE000${n}\uE000`;
const PLACEHOLDERS = /\uE000(\d+)\uE000/g;
const ONE_PLACEHOLDER = /^\uE000(\d+)\uE000$/;

/**
 * @param {ts.TemplateLiteral} template
 * @returns {Child[]}
 */
function parse(template) {
  const literals = ts.isTemplateExpression(template)
    ? [template.head, ...template.templateSpans.map(({ literal }) => literal)]
    : [template];
  const parts = literals.map(({ text }) => text);
  // htm copies the keys of what is spread, so there the placeholder is a key.
  const values = parts
    .slice(0, -1)
    .map((part, n) => (/\s\.\.\.$/.test(part) ? { [placeholder(n)]: true } : placeholder(n)));
  const build = htm.bind((tag, props, ...children) => ({ tag, props, children }));
  return [build(Object.assign(parts, { raw: parts }), ...values) ?? []].flat();
}

/**
 * Each value stays on its line, so that a fault is reported where it was written.
 * @param {ts.TemplateLiteral} template
 */
function templateAsJsx(template) {
  const values = ts.isTemplateExpression(template) ? template.templateSpans.map(({ expression }) => expression) : [];
  const lineAt = (/** @type {number} */ at) => template.getSourceFile().getLineAndCharacterOfPosition(at).line;
  let line = lineAt(template.getStart());

  /** @param {number} position Returns the line breaks that lead there. */
  const breaksTo = (position) => {
    const missing = Math.max(0, lineAt(position) - line);
    line += missing;
    return "\n".repeat(missing);
  };
  /** @param {string} text Returns those that lead to its first value. */
  const breaksBefore = (text) => {
    const [first] = text.matchAll(PLACEHOLDERS);
    return first ? breaksTo(values[Number(first[1])].pos) : "";
  };
  /** @param {ts.Node} node */
  const code = (node) => {
    const breaks = breaksTo(node.pos);
    line = lineAt(node.end);
    return breaks + withJsx(node);
  };
  /** @param {string} text */
  const onlyValueIn = (text) => values[Number(ONE_PLACEHOLDER.exec(text)?.[1])];

  /** @param {string} text A value as it is, or a string with values in it. */
  const expression = (text) => {
    if (onlyValueIn(text)) return code(onlyValueIn(text));
    const escaped = JSON.stringify(text).slice(1, -1).replace(/[`$]/g, "\\$&");
    return `\`${escaped.replace(PLACEHOLDERS, (_, n) => `\${${code(values[n])}}`)}\``;
  };
  /** @param {ts.Expression} value TypeScript looks for no unknown key in what is spread, so a literal's are written out. */
  const spread = (value) => {
    const keys = ts.isObjectLiteralExpression(value) ? [...value.properties] : null;
    if (!keys?.every(ts.isShorthandPropertyAssignment)) return ` {...${code(value)}}`;
    return keys.map(({ name }) => `${breaksTo(name.getStart())} ${name.text}={${name.text}}`).join("");
  };
  /** @param {[string, string | true]} prop */
  const attribute = ([name, value]) => {
    if (onlyValueIn(name)) return spread(onlyValueIn(name));
    return value === true ? ` ${name}` : `${breaksBefore(value)} ${name}={${expression(value)}}`;
  };
  /** @type {(child: Child) => string} */
  const element = (child) => {
    if (typeof child === "string") return `{${expression(child)}}`;
    const name = onlyValueIn(child.tag)?.getText() ?? child.tag;
    const opening = `${breaksBefore(child.tag)}<${name}${Object.entries(child.props ?? {})
      .map(attribute)
      .join("")}>`;
    return `${opening}${child.children.map(element).join("")}</${name}>`;
  };
  return `<>${parse(template).map(element).join("")}${breaksTo(template.end)}</>`;
}

/**
 * The text of `node`, with the comments before it, since they hold its types.
 * @param {ts.Node} node
 * @returns {string}
 */
function withJsx(node) {
  const { text } = node.getSourceFile();
  if (ts.isTaggedTemplateExpression(node) && node.tag.getText() === "html") {
    return text.slice(node.pos, node.getStart()) + templateAsJsx(node.template);
  }
  let [result, position] = ["", node.pos];
  node.forEachChild((child) => {
    result += text.slice(position, child.pos) + withJsx(child);
    position = child.end;
  });
  return result + text.slice(position, node.end);
}

/** @param {string} folder It has a tsconfig.json. */
function faultsIn(folder) {
  const { config, error } = ts.readConfigFile(`${folder}/tsconfig.json`, ts.sys.readFile);
  if (error) return [error];
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => {
    const text = ts.sys.readFile(name);
    if (text == null || !name.endsWith(".js")) return text;
    return withJsx(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
  };
  return [...errors, ...ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options, host))];
}

const { getCurrentDirectory, newLine } = ts.sys;
const faults = faultsIn(getCurrentDirectory());
ts.sys.write(
  ts.formatDiagnostics(faults, { getCurrentDirectory, getCanonicalFileName: String, getNewLine: () => newLine }),
);
ts.sys.exit(faults.length > 0 ? 1 : 0);
