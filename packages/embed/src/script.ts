// The single file for a script tag. It works as a classic script or as a module.
import { defineElement } from './element.ts';

const here = (document.currentScript as HTMLScriptElement | null)?.src;
const load = <T>(file: string): Promise<T> => import(here ? new URL(file, here).href : file);

defineElement(
  () => load('./embed-viewdata.js'),
  () => load('./embed-enhanced.js'),
  () => load('./embed-nearby.js'),
);
