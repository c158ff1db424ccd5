// npm run wasm: compiles the encoder's inner loop into a module that holds its code. With --check, it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, root } from './setup.mjs';

install();
const asc = await import('assemblyscript/asc');
const target = join(root, 'src/backends/ansi/cell-loop-code.ts');
const source = readFileSync(join(root, 'wasm/cell-loop.ts'), 'utf8');
const options = { optimizeLevel: 3, shrinkLevel: 0, enable: ['simd'], runtime: 'stub', noAssert: true };
const { error, stderr, binary } = await asc.compileString(source, options);
if (error) throw new Error(`wasm/cell-loop.ts does not compile:\n${stderr}`);
const module = `/** wasm/cell-loop.ts as WebAssembly, in base64. \`npm run wasm\` writes this file. */
export const CELL_LOOP_CODE: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(target, module);
else if (readFileSync(target, 'utf8') !== module) throw new Error(`${target} is out of date. Run npm run wasm.`);
