import { dirname, relative, resolve, sep } from 'node:path';
import { root } from './run.js';

const fromRoot = (path) => relative(root, path).replaceAll(sep, '/');

/**
 * An ESLint rule that asks `faultOf(file, target)` about every way in which one module can reach another.
 * ESLint's own rule sees neither `import()` nor where a relative path leads. Paths are given from the project's
 * root, a package by its name, and the file itself is asked about with no target.
 */
export const importRule = (faultOf) => ({
  create(context) {
    const file = fromRoot(context.filename);
    const report = (node, message) => message && context.report({ node, message });

    function check(source) {
      if (!source) return;
      const { value } = source.literal ?? source;
      if (typeof value !== 'string') return report(source, 'Name the module in a plain string.');
      const target = value.startsWith('.') ? fromRoot(resolve(dirname(context.filename), value)) : value;
      report(source, faultOf(file, target.replace(/^\//, '')));
    }

    return {
      Program: (node) => report(node, faultOf(file)),
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': ({ source }) =>
        check(source),
      TSImportType: (node) => check(node.source ?? node.argument),
      'NewExpression[callee.name="URL"][arguments.1.object.type="MetaProperty"]': (node) =>
        check(node.arguments[0]),
    };
  },
});
