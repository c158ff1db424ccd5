import { createTool } from './tool.tsx';

await createTool().run();
