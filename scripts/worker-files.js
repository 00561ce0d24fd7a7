const { bundle } = require('./bundle');
const { noticesOf } = require('./notices');

/** The engine's worker and its source map, by file name, and the packages in it. The library and the site ship the same ones. */
async function workerFiles() {
  const { files, packages } = await bundle({
    entryPoints: ['src/backend/worker.ts'],
    outdir: 'dist',
    minify: true,
    sourcemap: 'external',
    write: false,
  });
  const [map, script] = files;
  const source = `${script.text}/*! ${noticesOf(packages)}*/\n//# sourceMappingURL=worker.js.map\n`;
  return { files: { 'worker.js': source, 'worker.js.map': map.text }, packages };
}

module.exports = { workerFiles };
