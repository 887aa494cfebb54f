import { textOfCells } from '@edgefax/core/display';
import {
  type ForwardRefExoticComponent,
  forwardRef,
  type RefAttributes,
  useEffect,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { TeletextFrame } from '../animation/types.ts';
import { type CanvasOptions, DEFAULTS, renderCanvasFrame, sizeOf } from '../canvas.ts';
import { cellsOf, isPage } from '../shown-frames.ts';

export interface TeletextCanvasProps extends CanvasOptions {
  frame: TeletextFrame;
}

export interface TeletextCanvasRef {
  getCanvas(): HTMLCanvasElement | null;
}

const MAX_WIDTH = 4000;

/** Fills its container. `cellSize` is the least that it draws at: it draws larger where that would be blurred. */
export const TeletextCanvas: ForwardRefExoticComponent<TeletextCanvasProps & RefAttributes<TeletextCanvasRef>> =
  forwardRef(function TeletextCanvas(
    { frame, cellSize = DEFAULTS.cellSize, fontFamily, backgroundColor, smooth },
    ref,
  ) {
    const canvas = useRef<HTMLCanvasElement>(null);
    const [shownWidth, setShownWidth] = useState(0);
    const natural = sizeOf(frame, cellSize);
    const size = Math.max(cellSize, Math.round((cellSize * Math.min(MAX_WIDTH, shownWidth)) / natural.width));
    useImperativeHandle(ref, () => ({ getCanvas: () => canvas.current }), []);
    useEffect(() => {
      const observer = new ResizeObserver(([{ contentRect }]) => setShownWidth(contentRect.width * devicePixelRatio));
      if (canvas.current) observer.observe(canvas.current);
      return () => observer.disconnect();
    }, []);
    useEffect(() => {
      const context = canvas.current?.getContext('2d');
      if (context) renderCanvasFrame(context, frame, { cellSize: size, fontFamily, backgroundColor, smooth });
    }, [frame, size, fontFamily, backgroundColor, smooth]);
    // Size containment keeps a container that fits its content from growing with each sharper drawing.
    const style = {
      display: 'block',
      width: '100%',
      height: '100%',
      aspectRatio: `${natural.width} / ${natural.height}`,
      contain: 'size',
      containIntrinsicSize: `${natural.width}px ${natural.height}px`,
    };
    return (
      <canvas ref={canvas} {...sizeOf(frame, size)} style={style}>
        {isPage(frame) && textOfCells(cellsOf(frame), { reveal: false, mosaics: false }).slice(1).join('\n')}
      </canvas>
    );
  });
