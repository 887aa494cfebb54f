// Making pages from Markdown or from data, and publishing them.

export { builtInLayouts, type LayoutInfo } from './layouts/built-in/index.ts';
export type { DataFile } from './layouts/data/input.ts';
export { type Destination, markdownPage, publish } from './layouts/publish.ts';
export { type Rendered, type RenderOptions, renderLayout } from './layouts/render.ts';
