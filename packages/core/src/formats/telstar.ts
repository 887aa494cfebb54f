import * as z from 'zod';
import type { Frame } from '../model/frame.ts';
import type { Page } from '../model/page.ts';
import { blankViewdata, frameLetter, LAST_FRAME, type Pid, placeOf, type Viewdata } from '../model/viewdata.ts';
import { FormatError } from '../model/warnings.ts';
import { letterProblem, sectionProblem, viewdataFrame } from '../viewdata/draw.ts';
import { editorUrl } from './edittf/editor-url.ts';
import { type Format, JSON_TYPE } from './format.ts';
import { telstarFrameSchema, withCurrentKeys } from './schemas/viewdata.ts';
import { countJsonLines, isJsonWith, parseJson, validate } from './syntax/json.ts';
import { unicodeOf } from './syntax/legacy.ts';

/** A frame as Telstar has it. A teletext frame becomes one whose content is an edit.tf URL, of which Telstar shows rows 1-22. */
export function toTelstar(page: string, frame: Frame): { pid: Pid } & Viewdata {
  if (!/^\d+$/.test(page)) throw new FormatError(`Telstar has no page ${page}: its numbers are decimal`);
  if (frame.number > LAST_FRAME)
    throw new FormatError(`Telstar has no frame ${frame.number}: its pages stop at z, the 26th`);
  const viewdata =
    frame.viewdata ??
    blankViewdata({ 'frame-type': 'information', content: { data: editorUrl(page, frame), type: 'edit.tf' } });
  return { pid: { 'page-no': Number(page), 'frame-id': frameLetter(frame.number) }, ...viewdata };
}

export const telstar: Format = {
  name: 'telstar',
  summary: 'A Telstar viewdata frame as JSON, or an array of them',
  contentType: JSON_TYPE,
  extensions: ['json'],
  holds: 'frame',
  merges: true,
  frameMark: /"pid"\s*:/gi,
  detect: ({ decoded }) => isJsonWith(decoded, /"pid"\s*:/i),
  countLines: countJsonLines,
  read(source) {
    const { warn } = source;
    const value = withCurrentKeys(parseJson(unicodeOf(source)));
    const pages = new Map<string, Page>();
    for (const { pid, ...viewdata } of Array.isArray(value)
      ? validate(z.array(telstarFrameSchema), value)
      : [validate(telstarFrameSchema, value)]) {
      const place = placeOf(pid);
      const name = `${pid['page-no']}${pid['frame-id']}`;
      for (const key of ['title', 'content', 'footer'] as const) {
        const problem = sectionProblem(viewdata[key]);
        if (problem) warn(`the ${key} of frame ${name} draws nothing: ${problem}`);
      }
      const letters = letterProblem(viewdata);
      if (letters) warn(`in frame ${name}, ${letters}`);
      if (!viewdata.visible) warn(`frame ${name} is not marked "visible": true, so it is stored but not shown`);
      const others = pages.get(place.page)?.frames ?? [];
      if (others.some(({ number }) => number === place.frame))
        warn(`frame ${name} is given twice; the later one is kept`);
      const frames = [...others.filter(({ number }) => number !== place.frame), viewdataFrame(place, viewdata)];
      pages.set(place.page, { id: place.page, frames: frames.sort((a, b) => a.number - b.number) });
    }
    return [...pages.values()];
  },
  write: ({ id, frames: [frame] }) => `${JSON.stringify(toTelstar(id, frame), null, 2)}\n`,
};
