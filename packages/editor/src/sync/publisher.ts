import { isAway } from '@edgefax/client';
import { createFrame, type Frame } from '@edgefax/core/pages';
import type { Editor } from '../editor.ts';
import { isSameFrames } from '../frame/identity.ts';
import type { Clash, Side } from '../merge/clash.ts';
import { tryMerge } from '../merge/page.ts';
import type { Draft, Version } from './drafts.ts';
import type { Remote } from './remote.ts';

/** From one live write to the next. With the write itself and the wait for a turn on air, that is under half a second. */
const LIVE_GAP_MS = 300;
const RETRY_MS = 2000;
/** Writes in a row that may lose to someone else's. More means that something between us spoils the page's tag. */
const MOST_RACES = 20;

const BLANK = [createFrame()];
/** A page that is not there is edited as a blank one. */
const editable = ({ frames }: Version): readonly Frame[] => (frames.length > 0 ? frames : BLANK);

const isPassing = (error: unknown): boolean => isAway(error) || error instanceof TypeError;

/** Keeps an editor and the server's page in step: it merges what others publish, and publishes when it is told to. */
export class Publisher {
  /** The last version of the server's that has been merged into the editor's. */
  base: Version;
  /** A later one, which waits for its clashes to be settled. */
  clashing: Version | undefined;
  /** Why the last try failed. `willRetry` says that another is to come. */
  failure: { error: Error; willRetry: boolean } | undefined;
  isLive = false;
  /** Something to go on showing, until the next publication. */
  remark = '';
  /** Whether a publication has been asked for and has not yet been made. */
  isDue = false;

  private readonly editor: Editor;
  /** The source whose page it was, until it was published from here. */
  takenFrom: string | undefined;
  private readonly remote: Remote;
  private sent: readonly Frame[] | undefined;
  /** The latest revision that has been heard of, and that which the last write of our own made. */
  private heard = 0;
  private written = 0;
  private races = 0;
  private isUnsure = false;
  private isWorking = false;
  private working = Promise.resolve();
  private wroteAt = Number.NEGATIVE_INFINITY;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(editor: Editor, remote: Remote, { base, sent }: Pick<Draft, 'base' | 'sent'>) {
    this.editor = editor;
    this.remote = remote;
    this.base = base;
    this.sent = sent;
    editor.listen(() => {
      if (this.isLive && this.hasChanges && !this.failure && this.timer === undefined) this.run();
    });
  }

  get hasChanges(): boolean {
    return !isSameFrames(this.editor.frames, editable(this.base));
  }

  /** Undefined if there is nothing to keep. */
  get draft(): Draft | undefined {
    const { editor, base, sent } = this;
    return this.hasChanges || sent ? { page: editor.id, frames: editor.frames, base, sent } : undefined;
  }

  get isSending(): boolean {
    return this.isWorking && this.sent !== undefined;
  }

  get clashes(): Clash[] {
    return this.clashing ? this.mergeWith(this.clashing).clashes : [];
  }

  publish(): Promise<void> {
    this.isDue = true;
    this.remark = '';
    return this.run();
  }

  setLive(isLive: boolean): void {
    // The last few keys may still be waiting for their turn.
    if (this.isLive && !isLive && this.hasChanges && !this.failure && !this.clashing) this.isDue = true;
    this.isLive = isLive;
    this.remark = '';
    this.run();
  }

  /** The page has changed on the server, at a revision; or, without one, it may have. */
  hear(revision?: number): Promise<void> {
    this.heard = revision ?? 0;
    if (revision === undefined) {
      // A service that has been restored may count from lower down.
      this.written = 0;
      this.isUnsure = true;
    }
    return this.run();
  }

  /** By the name of each clash with a version, the side that stands. Any later version is then merged in its turn. */
  settle(choices: ReadonlyMap<string, Side>, version = this.clashing): Promise<void> {
    if (version && this.clashing) {
      this.isUnsure = version !== this.clashing;
      this.take(version, this.mergeWith(version, choices).frames);
    }
    return this.run();
  }

  /** Goes back to the page as it is published, as a step that can be undone. */
  discard(): void {
    this.base = this.clashing ?? this.base;
    this.clashing = undefined;
    this.isDue = false;
    this.editor.editPage(() => editable(this.base));
  }

  private mergeWith(theirs: Version, choices?: ReadonlyMap<string, Side>): ReturnType<typeof tryMerge> {
    const base = this.sent && isSameFrames(this.sent, theirs.frames) ? this.sent : editable(this.base);
    const isDeleted = theirs.tag === undefined && this.base.tag !== undefined;
    const versions = { base, mine: this.editor.frames, theirs: isDeleted ? [] : editable(theirs) };
    return tryMerge(this.editor.id, versions, choices);
  }

  private take(version: Version, frames: readonly Frame[]): void {
    this.base = version;
    this.clashing = undefined;
    this.sent = undefined;
    const isGone = this.editor.receive(frames.length > 0 ? frames : BLANK);
    if (!isGone && frames.length > 0) return;
    // What is typed next was meant for the one that has gone, and must not go on air in another.
    this.isLive = false;
    this.remark = `Someone has deleted the ${frames.length > 0 ? 'subpage' : 'page'} that you were on`;
  }

  private meet(theirs: Version): void {
    const { frames, clashes } = this.mergeWith(theirs);
    if (clashes.length === 0) this.take(theirs, frames);
    else this.clashing = theirs;
  }

  private async pull(): Promise<void> {
    const { heard } = this;
    this.isUnsure = false;
    const theirs = await this.remote.read().catch((error) => {
      this.isUnsure = true;
      throw error;
    });
    this.written = heard;
    this.meet(theirs);
  }

  private async push(): Promise<void> {
    const { frames } = this.editor;
    const wasDue = this.isDue;
    this.isDue = false;
    this.sent = frames;
    this.wroteAt = Date.now();
    this.editor.changed();
    try {
      const written = await this.remote.write(frames, this.base, this.isLive && !wasDue);
      this.sent = undefined;
      if (written) {
        this.base = { frames, tag: written.tag };
        this.written = written.revision;
        this.takenFrom ??= written.takenFrom;
        this.races = 0;
        return;
      }
      if (++this.races % MOST_RACES === 0) throw new Error('the server keeps saying that the page has changed.');
    } catch (error) {
      if (!isPassing(error)) this.sent = undefined;
      this.isDue ||= wasDue && isPassing(error);
      // It may have been stored all the same.
      this.isUnsure = isPassing(error);
      throw error;
    }
    this.isDue ||= wasDue;
    this.isUnsure = true;
  }

  /** Does one thing that is needed. Returns false if nothing is, for now. */
  private async step(): Promise<boolean> {
    if (this.isUnsure || this.heard > this.written) {
      await this.pull();
      return true;
    }
    if (this.clashing) this.meet(this.clashing);
    if (this.clashing) return false;
    const isNew = this.isDue && this.base.tag === undefined;
    if (!this.hasChanges && !isNew) this.isDue = false;
    else if (this.isDue || (this.isLive && Date.now() >= this.wroteAt + LIVE_GAP_MS)) {
      await this.push();
      return true;
    } else if (this.isLive) this.later(this.wroteAt + LIVE_GAP_MS - Date.now());
    return false;
  }

  private later(milliseconds: number): void {
    this.timer = setTimeout(() => this.run(), milliseconds);
  }

  /** Work that is under way will see to whatever is now needed. */
  private run(): Promise<void> {
    if (!this.isWorking) this.working = this.work();
    return this.working;
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      while (await this.step()) this.failure = undefined;
      this.failure = undefined;
    } catch (error) {
      this.failure = { error: error as Error, willRetry: isPassing(error) };
      if (this.failure.willRetry) this.later(RETRY_MS);
    }
    this.editor.changed();
    this.isWorking = false;
  }
}
