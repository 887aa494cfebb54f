// Importing this defines <teletext-page>.
import { defineElement } from './element.ts';

export type { TeletextPageElement } from './element-types.ts';

defineElement(
  () => import('./viewdata.ts'),
  () => import('./enhanced.ts'),
  () => import('./nearby.ts'),
);
