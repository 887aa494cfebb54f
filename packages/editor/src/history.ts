import type { Frame } from '@edgefax/core/pages';
import type { Position } from './frame/area.ts';
import { isSameFrames } from './frame/identity.ts';
import { mergePage } from './merge/page.ts';

const MOST_STEPS = 2000;

export interface Snapshot {
  frames: readonly Frame[];
  index: number;
  cursor: Position;
}

interface Step {
  before: Snapshot;
  after: Snapshot;
  group: string | undefined;
}

/** Undo and redo. A step is taken back by merging, so what other people have changed since is left as it is. */
export class History {
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** Steps of one `group` that follow each other are taken back together, as the moves of a slider should be. */
  record(before: Snapshot, after: Snapshot, group?: string): void {
    const last = this.done.at(-1);
    if (group !== undefined && last?.group === group && last.after.frames === before.frames) last.after = after;
    else this.done.push({ before, after, group });
    if (this.done.length > MOST_STEPS) this.done.shift();
    this.undone.length = 0;
  }

  undo(page: string, frames: readonly Frame[]): Snapshot | undefined {
    const step = this.done.pop();
    const result = step && replayed(page, frames, step.after, step.before);
    // A step that someone else has built on cannot be taken back, and so must not be made a second time.
    if (step && result && !isSameFrames(result.frames, frames)) this.undone.push(step);
    return result;
  }

  redo(page: string, frames: readonly Frame[]): Snapshot | undefined {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    return step && replayed(page, frames, step.before, step.after);
  }
}

function replayed(page: string, now: readonly Frame[], from: Snapshot, to: Snapshot): Snapshot {
  const frames = mergePage(page, { base: from.frames, mine: to.frames, theirs: now }, () => 'theirs');
  return { ...to, frames: frames.length > 0 ? frames : now };
}
