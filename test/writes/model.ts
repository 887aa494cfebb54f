// What a service should hold after any writes, as simply as it can be said. Every frame has a word of its own.

const emptyPage = () => ({ shown: {}, hidden: {}, versions: [], withdrawn: {} });

export class Model {
  pages = { 100: emptyPage(), 101: emptyPage(), 102: emptyPage() };
  historyVersions = null;
  clock = 0;

  /** `frames` has words by number. The page's other public frames go unless `keep`; invisible ones go only by name. */
  write(id, { frames = {}, hide = {}, remove = [], keep = false, isMirrored = false }) {
    const page = this.pages[id];
    const [before, time] = [JSON.stringify(page.shown), ++this.clock];
    if (!keep) page.shown = {};
    for (const number of [...remove, ...Object.keys(frames), ...Object.keys(hide)]) {
      if (number in page.hidden && !(number in hide)) page.withdrawn[number] = time;
      delete page.shown[number];
      delete page.hidden[number];
    }
    Object.assign(page.shown, frames);
    Object.assign(page.hidden, hide);
    if (JSON.stringify(page.shown) !== before) page.versions.push({ time, frames: { ...page.shown }, isMirrored });
    this.retain(this.historyVersions);
  }

  /** A mirror writes, and is removed. What it displaced comes back, unless an earlier one of its name had left that. */
  mirrorOnce(id, effect) {
    const { frames = {}, isMirrored } = this.pages[id].versions.at(-1) ?? {};
    const back = { frames: isMirrored ? {} : frames, hide: { ...this.pages[id].hidden } };
    this.write(id, { ...effect, isMirrored: true });
    if (Object.keys({ ...back.frames, ...back.hide }).length > 0) this.write(id, back);
  }

  wouldLose(id, frames) {
    return Object.keys(this.pages[id].shown).some((number) => !(number in frames));
  }

  retain(versions) {
    this.historyVersions = versions;
    for (const page of Object.values(this.pages)) page.versions = page.versions.slice(-(versions ?? Infinity));
  }

  /** What a stranger may see of a version. */
  publicFrames(id, { time, frames }) {
    const { shown, hidden, withdrawn } = this.pages[id];
    const isShown = ([number, word]) => !(number in hidden) && (!(time < withdrawn[number]) || shown[number] === word);
    return Object.fromEntries(Object.entries(frames).filter(isShown));
  }

  backUp() {
    return structuredClone({ pages: this.pages, historyVersions: this.historyVersions });
  }

  restore(backup) {
    const { pages, historyVersions } = structuredClone(backup);
    for (const [id, page] of Object.entries(pages)) page.withdrawn = { ...page.withdrawn, ...this.pages[id].withdrawn };
    Object.assign(this, { pages, historyVersions });
  }
}
