import { TeletextCaster } from './caster.ts';

export type {
  CastPage,
  ScreenNotice,
  ScreenSettings,
  ScreenState,
  ShownFrame,
  Switches,
  TuneOptions,
} from '@edgefax/core/protocols';
export type { Acknowledged, CasterOptions } from './caster.ts';
export type { CastState } from './transport.ts';
export { TeletextCaster };

export const ttxcaster: TeletextCaster = new TeletextCaster();
