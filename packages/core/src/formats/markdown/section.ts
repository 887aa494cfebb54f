import type { Section } from '../../compose/text/flow.ts';
import { withoutColours } from '../../compose/text/lines.ts';
import { shownAs } from '../../compose/text/literal.ts';
import { areaWithin } from '../../compose/text/surround.ts';
import { COLOUR } from '../../model/attributes.ts';
import { LIMITS } from '../../model/limits.ts';
import { blocksOf } from './blocks.ts';
import type { FrontMatter } from './front-matter.ts';
import { checkLimits } from './limits.ts';

/** Markdown, ready for the typesetter. */
export function sectionOf(matter: FrontMatter, body: string): Section {
  checkLimits(body);
  const blocks = blocksOf(body, matter.paper || COLOUR.blue);
  const area = areaWithin(matter);
  const heading = blocks.find(({ isHeading }) => isHeading);
  const title = [matter.masthead, matter.subtitle].filter(Boolean).join(': ');
  const description = matter.description || title || (heading && 'text' in heading ? heading.text : '');
  area.frame.description = shownAs(withoutColours(description)).replace(/\s+/g, ' ').slice(0, LIMITS.descriptionLength);
  return { blocks, area };
}
