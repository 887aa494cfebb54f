import { LEVELS } from '@edgefax/core/display';
import { type ReactElement, type RefObject, useEffect, useRef, useState } from 'react';
import { getFrameIndex } from '../animation/types.ts';
import { watchAttention } from '../attention.ts';
import { DEFAULTS } from '../canvas.ts';
import { isPage } from '../shown-frames.ts';
import { TeletextCanvas } from './canvas.tsx';
import { useContent } from './content.ts';
import { TeletextDom } from './dom.tsx';
import type { TeletextEmbedProps } from './props.ts';

function useMayMove(element: RefObject<Element | null>): boolean {
  const [mayMove, setMayMove] = useState(false);
  useEffect(
    () =>
      element.current
        ? watchAttention(element.current, (isSeen, prefersStill) => setMayMove(isSeen && !prefersStill))
        : undefined,
    [element],
  );
  return mayMove;
}

/** The place is counted in frames, so that a pause or a change of rate carries on from where it was. */
function useFrameIndex(count: number, fps: number, loop: boolean, isPlaying: boolean, key: unknown): number {
  const [shown, setShown] = useState({ key, index: 0 });
  const place = useRef({ key, frames: 0 });
  useEffect(() => {
    if (place.current.key !== key) place.current = { key, frames: 0 };
    if (!isPlaying || count < 2 || !(fps > 0)) return undefined;
    let last = performance.now();
    let request = requestAnimationFrame(function step() {
      const now = performance.now();
      place.current.frames += ((now - last) * fps) / 1000;
      last = now;
      const index = getFrameIndex(place.current.frames, count, 1000, loop);
      setShown((before) => (before.index === index && before.key === key ? before : { key, index }));
      if (loop || index < count - 1) request = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(request);
  }, [count, fps, loop, isPlaying, key]);
  return shown.key === key ? Math.min(shown.index, count - 1) : 0;
}

export function TeletextEmbed(props: TeletextEmbedProps): ReactElement {
  const {
    data,
    renderer = 'canvas',
    autoPlay = false,
    loop = false,
    paused = false,
    fontFamily,
    backgroundColor = DEFAULTS.backgroundColor,
    onError,
  } = props;
  // Plain JSX makes it easy to give a number.
  const level = LEVELS.find((each) => each === String(props.level)) ?? '2.5';
  const wrapper = useRef<HTMLDivElement>(null);
  const isMoving = useMayMove(wrapper) && !paused;
  // Without `autoPlay`, it starts when `paused` is first let go.
  const [wasPaused, setWasPaused] = useState(paused);
  if (paused && !wasPaused) setWasPaused(true);
  const { animation, error } = useContent(data, props.page?.toString(), props.token, level, !isMoving);
  const index = useFrameIndex(
    animation?.frames.length ?? 1,
    props.fps ?? animation?.fps ?? 1,
    loop,
    isMoving && (autoPlay || wasPaused),
    animation?.frames,
  );
  const report = useRef(onError);
  report.current = onError;
  useEffect(() => {
    if (error) report.current?.(error);
  }, [error]);

  const frame = animation?.frames[index];
  // An image's children are hidden from screen readers, so only what has no words to read is one.
  const role = renderer === 'canvas' && !error && !(frame && isPage(frame)) ? 'img' : 'group';
  const labelled = { role, 'aria-label': props['aria-label'] ?? 'ASCII art animation' };
  return (
    <div ref={wrapper} {...labelled} className={props.className} style={{ backgroundColor, ...props.style }}>
      {error && !frame && (
        <p role="alert" style={{ margin: 0, padding: '1em', color: '#f88', overflowWrap: 'anywhere' }}>
          {error.message}
        </p>
      )}
      {frame && renderer === 'dom' && (
        <TeletextDom frame={frame} fontFamily={fontFamily} backgroundColor={backgroundColor} />
      )}
      {frame && renderer !== 'dom' && (
        <TeletextCanvas frame={frame} fontFamily={fontFamily} backgroundColor={backgroundColor} smooth={props.smooth} />
      )}
    </div>
  );
}
