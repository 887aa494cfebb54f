// A Telstar frame's own fields, under Telstar's names. The frame's address is not among them: its page and number say that.

/** A frame's address as Telstar writes it. */
export interface Pid {
  'page-no': number;
  /** a to z; empty where no frame is meant. */
  'frame-id': string;
}

export interface TelstarSection {
  data: string;
  /** edit.tf, edittf, zxnet, markup, rawV, raw or rawT; for a title or footer, with an optional `,N` rows. */
  type: string;
}

export interface MergedSection extends TelstarSection {
  'merge-data': string[] | null;
}

/** Where a form takes input, and of what kind. */
export interface ResponseField {
  vpos: number;
  hpos: number;
  length: number;
  type: string;
  required: boolean;
  'auto-submit': boolean;
  password: boolean;
}

/** A form: its fields, and what happens when it is sent. */
export interface ResponseData {
  'response-fields': ResponseField[] | null;
  'response-action': { exec: string; args: string[] | null; 'post-action-frame': Pid; 'post-cancel-frame': Pid };
}

/** A Telstar frame, less its address. */
export interface Viewdata {
  visible: boolean;
  'header-text': string;
  cost: number;
  'disable-clear': boolean;
  'frame-type': string;
  redirect: Pid;
  content: TelstarSection;
  footer: MergedSection;
  title: MergedSection;
  'routing-table': number[] | null;
  cursor: boolean;
  carousel: boolean;
  connection: { address: string; mode: string; port: number };
  'author-id': string;
  'response-data': ResponseData;
  'navmessage-select': string;
  'navmessage-notfound': string;
}

/** A frame of a page. */
export interface Place {
  page: string;
  frame: number;
}

export const LAST_FRAME = 26;
export const LAST_PAGE = 999_999_999;

/** `a` for frame 1. */
export function frameLetter(frame: number): string {
  return String.fromCharCode(0x60 + frame);
}

/** A Telstar address as a page and a frame number. */
export function placeOf(pid: Pid): Place {
  return { page: String(pid['page-no']), frame: pid['frame-id'] ? pid['frame-id'].charCodeAt(0) - 0x60 : 1 };
}

/** Where a frame goes on to: its next letter and, after z, frame a of its page with a 0 added. */
export function followOn({ page, frame }: Place): Place {
  return frame < LAST_FRAME ? { page, frame: frame + 1 } : { page: String(Number(page) * 10), frame: 1 };
}

/** The pages that keys 0-9 and hash lead to. Without a table of its own, a digit is added to the page number and hash takes one off. */
export function routesOf(page: string, table: number[] | null): number[] {
  if (table?.length === 11 && table.every((target) => String(target).length <= 9)) return table;
  return [...Array.from({ length: 10 }, (_, key) => Number(page) * 10 + key), Math.floor(Number(page) / 10)];
}

export function blankViewdata(fields: Partial<Viewdata> = {}): Viewdata {
  const nowhere = { 'page-no': 0, 'frame-id': '' };
  const empty = { data: '', type: '', 'merge-data': null };
  return {
    visible: true,
    'header-text': '',
    cost: 0,
    'disable-clear': false,
    'frame-type': '',
    redirect: nowhere,
    content: { data: '', type: '' },
    footer: empty,
    title: empty,
    'routing-table': null,
    cursor: false,
    carousel: false,
    connection: { address: '', mode: '', port: 0 },
    'author-id': '',
    'response-data': {
      'response-fields': null,
      'response-action': { exec: '', args: null, 'post-action-frame': nowhere, 'post-cancel-frame': nowhere },
    },
    'navmessage-select': '',
    'navmessage-notfound': '',
    ...fields,
  };
}

/** The fields as anyone may see them. An action's arguments often hold a key for some other service. */
export function withoutArguments(viewdata: Viewdata): Viewdata {
  const data = viewdata['response-data'];
  if (!data['response-action'].args?.length) return viewdata;
  return { ...viewdata, 'response-data': { ...data, 'response-action': { ...data['response-action'], args: null } } };
}
