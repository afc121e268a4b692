// Builds dist/main (CommonJS, for Electron and Node alike) and dist/renderer.
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));
const main = join(root, 'src/main');

// Only what cannot be bundled is a dependency: native addons, Node itself, and the font's files.
const installed = Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies);
const external = (id) => [...installed, 'electron'].some((name) => id === name || id.startsWith(`${name}/`));

const workers = readdirSync(main, { recursive: true })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join(main, file)]);

/** Electron reads from an asar archive by path, and not by URL. */
const trieByPath = {
  name: 'trie-by-path',
  transform: (code, id) =>
    id.includes('unicode-properties')
      ? code.replace(/new URL\(['"]\.\/data\.trie['"], import\.meta\.url\)/, "__dirname + '/data.trie'")
      : null,
};

const buildForNode = (input) =>
  build({
    configFile: false,
    logLevel: 'warn',
    plugins: [trieByPath],
    ssr: { noExternal: true },
    // As code, the world's outline takes over half a second to compile.
    json: { stringify: true, namedExports: false },
    build: {
      ssr: true,
      target: 'es2023',
      outDir: join(root, 'dist/main'),
      emptyOutDir: false,
      copyPublicDir: false,
      license: 'preload' in input ? false : { fileName: 'LICENCES.md' },
      rolldownOptions: {
        input,
        external,
        output: {
          format: 'cjs',
          // V8 folds a `const` into the loops that use it, and not a `var`.
          topLevelVar: false,
          // `import()` cannot reach into an asar archive in every Electron; `require()` can.
          dynamicImportInCjs: false,
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
        },
      },
    },
  });

rmSync(join(root, 'dist'), { recursive: true, force: true });
await buildForNode({
  cli: join(main, 'hosts/cli/main.ts'),
  electron: join(main, 'hosts/electron/main.ts'),
  ...Object.fromEntries(workers),
});
// pdfkit's text layout reads this table from beside its code.
copyFileSync(join(root, 'node_modules/unicode-properties/data.trie'), join(root, 'dist/main/data.trie'));
// A sandboxed preload cannot load chunks, so it is built alone.
await buildForNode({ preload: join(main, 'hosts/electron/preload.ts') });
await build({
  configFile: false,
  logLevel: 'warn',
  root: join(root, 'src/renderer'),
  plugins: [react()],
  build: {
    target: 'chrome114',
    outDir: join(root, 'dist/renderer'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    license: { fileName: 'LICENCES.md' },
    chunkSizeWarningLimit: 2000,
  },
});
