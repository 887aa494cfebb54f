import type { Level } from '@edgefax/core/display';
import type { LinkedJson } from '@edgefax/core/pages';
import type { CSSProperties } from 'react';
import type { TeletextData } from '../animation/types.ts';

/** A page as a service's `json` format has it. */
export interface PageData {
  page?: string;
  frames: { packed: string }[];
  /** As `?linked=1` gives it: the pages that hold its objects and characters. */
  linked?: LinkedJson;
}

/** The bytes or address of a .ttxa file, a decoded one, a page, a packed page, or the address of a service. */
export type Content = Uint8Array | string | TeletextData | PageData | null | undefined;

export interface TeletextEmbedProps {
  data: Content;
  renderer?: 'canvas' | 'dom';
  autoPlay?: boolean;
  loop?: boolean;
  paused?: boolean;
  /** In place of the animation's own rate. */
  fps?: number;
  fontFamily?: string;
  backgroundColor?: string;
  className?: string;
  style?: CSSProperties;
  'aria-label'?: string;
  /** These two are for a service. */
  page?: string | number;
  token?: string;
  /** For a service or a page; 2.5 unless given. */
  level?: Level;
  /** Rounds off a teletext page's mosaics, on a canvas. */
  smooth?: boolean;
  onError?: (error: Error) => void;
}
