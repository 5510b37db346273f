import { join } from 'node:path';
import { useBrowser } from '../support/browser.ts';

/** Gives a function that opens a page whose script, from pages/, is bundled with the libraries that it imports. */
export function useWidgets() {
  const { open, site } = useBrowser();
  const pages = new Map();
  const serve = async (name) => {
    const { outputs } = await Bun.build({
      entrypoints: [join(import.meta.dir, 'pages', name)],
      define: { 'process.env.NODE_ENV': '"production"' },
      jsx: { runtime: 'automatic', development: false },
    });
    const tags = outputs.map((output) => {
      const url = site.serve(() => new Response(output));
      return output.path.endsWith('.css')
        ? `<link rel=stylesheet href="${url}">`
        : `<script type=module src="${url}"></script>`;
    });
    return `${tags.join('')}<div id=root></div>`;
  };
  return async (name) => {
    if (!pages.has(name)) pages.set(name, await serve(name));
    return open(pages.get(name));
  };
}
