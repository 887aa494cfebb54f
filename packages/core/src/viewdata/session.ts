import { parsePageId } from '../model/page.ts';
import type { Settings } from '../model/settings.ts';
import { followOn, type Place, placeOf, routesOf } from '../model/viewdata.ts';
import { drawMessage, drawViewdata, NOT_FOUND_MESSAGE, SELECT_MESSAGE } from './draw.ts';
import type { ActionResult, Steps } from './effects.ts';
import { ERASE, Form } from './form.ts';
import { type Found, Library, messageFrame } from './library.ts';
import { visitOf } from './placeholders.ts';
import { drawTeletext, drawTeletextFoot, FASTEXT_LETTERS, teletextPrompt } from './teletext-view.ts';
import { CLEAR, HASH, LEFT } from './videotex.ts';

/** The pages that Telstar gives a meaning. */
const PAGES = { welcome: '99', index: '0', login: '990', actionError: '9902', gatewayError: '9903' };
const LOOP_MESSAGE = '[B][n][Y]This page redirects in a loop';
const MESSAGE_MS = 1000;
const BOUNCE_MS = 200;
/** More than any page number has, so an entry whose further keys are ignored is never found. */
const MAX_ENTRY = 11;
const MAX_HISTORY = 100;

const first = (page: string): Place => ({ page, frame: 1 });

/** The service that is called, and the line that it is called on. */
export interface SessionOptions {
  settings: Settings;
  /** The page to start from if the service has none of the usual ones. */
  firstPage?: string | undefined;
  /** How long the line takes over a byte, which decides when a frame has been drawn. */
  byteMs?: number | undefined;
}

/**
 * One visitor's way through a viewdata service. Keys go in, and each method yields the effects that they have. It does
 * no I/O and reads no clock, so terminals, the viewer and the receiver all run this same code.
 */
export class Session {
  options: SessionOptions;
  current: Found | undefined;
  form: Form | undefined;
  /** What has been typed of a `*page#` command, star included; or of a teletext page's number. */
  entry: string | undefined;
  private readonly library = new Library();
  private readonly history: Place[] = [];
  private name: string | undefined;
  private timer: 'message' | 'carousel' | undefined;
  private time = 0;
  private drawnAt = 0;
  /** The message that has taken the place of a frame which was withdrawn. */
  private gap: Found | undefined;
  private lastKey = '';
  private isMinitel = false;

  constructor(options: SessionOptions) {
    this.options = options;
  }

  /** Carries on from what `save` gave, in this release. */
  static resume(saved: unknown): Session {
    const { options, library, form } = saved as Session;
    const session = Object.assign(new Session(options), saved, {
      library: Object.assign(new Library(), library),
    }) as Session;
    session.form = form && Object.assign(new Form([]), form);
    return session;
  }

  /** All of its state, for a structured clone. Of the page's other frames, only their numbers are needed. */
  save(): unknown {
    const { current, library, form } = this;
    const frames = current?.page.frames.map((frame) => (frame === current.frame ? frame : { number: frame.number }));
    const trimmed = current && current !== this.gap ? { ...current, page: { ...current.page, frames } } : current;
    return { ...this, current: trimmed, library: { ...library }, form: form && { ...form } };
  }

  *start(time: number): Steps {
    this.time = time;
    yield* this.home(true);
  }

  /** Goes straight to a frame, as a link or an address does. With `again`, it is no new step in the history. */
  *open(place: Place, time: number, again = false): Steps {
    this.time = time;
    this.entry = undefined;
    if (!(yield* this.go(place, !again)) && !this.current)
      yield* this.show(messageFrame(place, 'There is no such page', PAGES.index), false);
  }

  /** For when the frame on show may have changed. It is not drawn again over someone's typing, but it goes if it is withdrawn. */
  *refresh(time: number): Steps {
    const { current } = this;
    if (!current || (current.isPersonal && current !== this.gap)) return;
    const found = yield* this.follow(current.place);
    const isThere = typeof found === 'object';
    if (isThere ? this.form || this.entry !== undefined : current === this.gap) return;
    this.time = time;
    this.entry = undefined;
    if (!isThere) this.gap = messageFrame(current.place, 'This page has been withdrawn', PAGES.index);
    yield* this.show(isThere ? found : (this.gap as Found), false);
  }

  /** `isEarly` says that the key came before the last one had been dealt with. */
  *press(pressed: string, time: number, isEarly = false): Steps {
    // A hash on the heels of another key, before its frame can have been seen, is a slip of the finger or the line.
    const isBounce = time - this.time < BOUNCE_MS && (isEarly || time < this.drawnAt);
    const isFunctionKey = this.lastKey === '\x13' && pressed >= '@' && pressed <= '_';
    this.isMinitel ||= isFunctionKey;
    this.lastKey = pressed;
    const key = this.isMinitel && pressed === '#' ? HASH : pressed;
    if (isFunctionKey || (key < ' ' && key !== LEFT) || !this.current) return;
    this.time = time;
    const { viewdata } = this.current.frame;
    if (this.form) yield* this.fill(this.form, key);
    else if (viewdata?.['frame-type'] === 'gateway' && this.entry === undefined) yield* this.call(viewdata.connection);
    else if (key === '*' || this.entry !== undefined) yield* this.enter(key);
    else if (key === HASH && !isBounce) yield* this.interrupt(this.next());
    else if (viewdata && /\d/.test(key))
      yield* this.interrupt(
        this.go(first(String(routesOf(this.current.place.page, viewdata['routing-table'])[Number(key)]))),
      );
    else if (!viewdata && /[1-8]/.test(key)) yield* this.enter(key);
    else if (!viewdata) {
      const link = this.current.frame.links[FASTEXT_LETTERS.indexOf(key.toLowerCase())];
      if (link) yield* this.interrupt(this.go(first(link)));
    }
  }

  *timeUp(time: number): Steps {
    this.time = time;
    if (this.timer === 'carousel') yield* this.next(false);
    else if (this.timer === 'message') yield* this.restoreFoot();
  }

  private *interrupt(then: Steps<unknown>): Steps {
    this.drawnAt = this.time;
    yield { type: 'cancel' };
    yield* then;
  }

  private *send(videotex: string): Steps {
    this.drawnAt = Math.max(this.drawnAt, this.time) + videotex.length * (this.options.byteMs ?? 0);
    if (videotex) yield { type: 'send', videotex };
  }

  /** Test frames fill the whole screen, so nothing is written over them. */
  private *say(videotex: string): Steps {
    if (this.current?.frame.viewdata?.['frame-type'] !== 'test') yield* this.send(videotex);
  }

  private *setTimer(timer: Session['timer'], milliseconds = 0): Steps {
    this.timer = timer;
    yield { type: 'timer', milliseconds: timer && Math.max(0, this.drawnAt - this.time) + milliseconds };
  }

  private *enter(key: string): Steps {
    const before = this.entry;
    if (key === '*' || before === undefined) {
      this.entry = key;
      yield* this.setTimer(undefined);
      yield* this.interrupt(this.say(drawMessage(this.prompt()) + this.entry));
    } else if (key === LEFT || key === '\x7f') {
      this.entry = before.slice(0, -1) || undefined;
      yield* this.entry ? this.say(ERASE) : this.restoreFoot();
    } else if (key === HASH) yield* this.obey(before);
    else if (key > ' ' && before.length <= MAX_ENTRY) {
      this.entry = before + key;
      yield* this.say(key);
      if (/^(\*0[09]|[^*]..)$/.test(this.entry)) yield* this.obey(this.entry);
    }
  }

  private *obey(entry: string): Steps {
    this.entry = undefined;
    const here = this.current?.place ?? first(PAGES.index);
    const typed = entry.replace('*', '');
    const page = this.current?.frame.viewdata && !/^\d+$/.test(typed) ? undefined : parsePageId(typed);
    if (entry === '*') yield* this.go(this.history.pop() ?? here, false);
    // As in Telstar, fetching a frame again is a step in the history.
    else if (entry === '*00' || entry === '*09') yield* this.go(here);
    else if (page === undefined) yield* this.complain();
    else yield* this.go(first(page));
  }

  private *next(isStep = true): Steps {
    if (!this.current) return;
    const { place, page, frame } = this.current;
    if (!frame.viewdata) {
      yield* this.go(
        { page: page.id, frame: (page.frames[page.frames.indexOf(frame) + 1] ?? page.frames[0]).number },
        false,
      );
      return;
    }
    const onward =
      place.page === '0' && followOn(place).frame === 1 ? undefined : yield* this.library.follow(followOn(place));
    yield* onward
      ? this.arrive(onward, isStep)
      : this.go(first(String(routesOf(place.page, frame.viewdata['routing-table'])[10])), isStep);
  }

  /** Returns whether there was such a frame. */
  private follow(place: Place): Steps<Found | 'loop' | undefined> {
    const isBarred =
      this.options.settings.requireLogin &&
      this.name === undefined &&
      ![PAGES.login, PAGES.actionError].includes(place.page);
    return this.library.follow(isBarred ? first(PAGES.login) : place);
  }

  private *go(place: Place, isStep = true): Steps<boolean> {
    return yield* this.arrive(yield* this.follow(place), isStep);
  }

  private *arrive(found: Found | 'loop' | undefined, isStep: boolean): Steps<boolean> {
    if (typeof found === 'object') yield* this.show(found, isStep);
    else yield* this.complain(found && LOOP_MESSAGE);
    return typeof found === 'object';
  }

  private *home(isStart: boolean): Steps {
    const { settings, firstPage } = this.options;
    const usual = [
      settings.startPage,
      ...(isStart ? [PAGES.welcome] : []),
      PAGES.index,
      settings.initialPage,
      firstPage,
    ];
    for (const page of settings.requireLogin && this.name === undefined ? [PAGES.login] : usual) {
      const found = page ? yield* this.library.follow(first(page)) : undefined;
      if (typeof found === 'object') return yield* this.show(found, true);
    }
    yield* this.show(messageFrame(first(PAGES.index), 'This service has no start page', PAGES.index), false);
  }

  private *show(found: Found, isStep: boolean): Steps {
    const { settings } = this.options;
    const { place, page, frame } = found;
    if (isStep && this.current && this.history.push(this.current.place) > MAX_HISTORY) this.history.shift();
    this.current = found;
    this.form = undefined;
    const visit = visitOf(settings, this.time, this.name);
    yield* this.send(
      frame.viewdata ? drawViewdata(place, frame.viewdata, settings, visit) : drawTeletext(page, frame, visit),
    );
    yield* this.setTimer(frame.viewdata?.carousel ? 'carousel' : undefined, 1000 * settings.carouselSeconds);
    const type = frame.viewdata?.['frame-type'];
    const fields = frame.viewdata?.['response-data']['response-fields'];
    if (type === 'exit') yield { type: 'hangUp' };
    else if (type === 'response' && fields?.length) {
      this.form = new Form(fields);
      yield* this.setTimer(undefined);
      yield* this.send(this.form.prompt());
    } else if (type === 'response') yield* this.fail(PAGES.actionError, 'This form has no fields');
  }

  private prompt(): string {
    const { page, frame } = this.current as Found;
    return frame.viewdata ? frame.viewdata['navmessage-select'] || SELECT_MESSAGE : teletextPrompt(page, frame);
  }

  private *restoreFoot(): Steps {
    const { page, frame } = this.current as Found;
    yield* this.say(frame.viewdata ? drawMessage(this.prompt()) : drawTeletextFoot(page, frame));
    yield* this.setTimer(
      frame.viewdata?.carousel ? 'carousel' : undefined,
      1000 * this.options.settings.carouselSeconds,
    );
  }

  private *complain(message?: string): Steps {
    if (!this.current) return;
    yield* this.say(drawMessage(message || this.current.frame.viewdata?.['navmessage-notfound'] || NOT_FOUND_MESSAGE));
    yield* this.setTimer('message', MESSAGE_MS);
  }

  /** The service's error page, or else a plain one. An error page that is itself a form could fail for ever. */
  private *fail(page: string, message: string): Steps {
    const found = yield* this.library.follow(first(page));
    const isUsable = typeof found === 'object' && found.frame.viewdata?.['frame-type'] !== 'response';
    yield* this.show(
      isUsable ? found : messageFrame(first(page), message, this.history[this.history.length - 1]?.page ?? PAGES.index),
      true,
    );
  }

  private *fill(form: Form, key: string): Steps {
    yield* this.send(form.press(key));
    const { place, frame, isPersonal } = this.current as Found;
    const data = frame.viewdata?.['response-data'];
    if (!form.outcome || !data) return;
    this.form = undefined;
    if (form.outcome === 'sent') {
      const result = (yield { type: 'act', place, form: data, isPersonal, values: form.values }) as ActionResult;
      if (!result.ok) return yield* this.fail(PAGES.actionError, 'Sorry, that did not work');
      this.name = result.name ?? this.name;
      this.library.personal = result.pages ?? this.library.personal;
    }
    const after = placeOf(data['response-action'][form.outcome === 'sent' ? 'post-action-frame' : 'post-cancel-frame']);
    // The form is no step in the history, or `*#` would lead back into it.
    if (!(yield* this.go(after, false))) yield* this.home(false);
  }

  private *call({ address, port }: { address: string; port: number }): Steps {
    yield* this.setTimer(undefined);
    yield* this.interrupt(this.send(CLEAR));
    const wasConnected = yield { type: 'gateway', address, port };
    const back = this.history.pop();
    if (!wasConnected) {
      if (back) this.history.push(back);
      yield* this.fail(PAGES.gatewayError, 'That gateway is closed');
    } else if (!back || !(yield* this.go(back, false))) yield* this.home(false);
  }
}
