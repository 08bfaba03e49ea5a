/** Builds a module that imports nothing as a classic script in the page's head, so that it runs before the first paint. */
export function blockingScript(source) {
  let building;
  return {
    name: 'blocking-script',
    configResolved({ command }) {
      building = command === 'build';
    },
    buildStart() {
      if (building) this.emitFile({ type: 'chunk', id: source });
    },
    // In a classic script, its names would be global.
    renderChunk: (code, { facadeModuleId }) =>
      facadeModuleId?.endsWith(source) ? `(()=>{${code}\n})()` : null,
    transformIndexHtml(html, { bundle = {} }) {
      const chunk = Object.values(bundle).find(({ facadeModuleId }) => facadeModuleId?.endsWith(source));
      const attributes = building ? `src="./${chunk.fileName}"` : `type="module" src="/${source}"`;
      return html.replace('</title>', `$&\n    <script ${attributes}></script>`);
    },
  };
}
