// Frames from a file or an editor's URL, in place of those in hand. Each function returns what to say of anything lost.
import type { Frame } from '@edgefax/core/pages';
import type { Editor } from '../editor.ts';
import { inPlaceOf } from '../subpages.ts';

const LOST = 'The old accents and Level 2.5 detail have gone with the old page.';

const isOfPicture = ({ row }: { row: number }): boolean => row === 26 || row === 28;

function replace(editor: Editor, frames: readonly Frame[], index: number): string {
  const hadDetail = editor.frame.packets.some(isOfPicture);
  editor.editPage(() => frames, index);
  return hadDetail && !editor.frame.packets.some(isOfPicture) ? LOST : '';
}

export function replacePage(editor: Editor, read: readonly Frame[]): string {
  const frames = read.map((frame, at) => inPlaceOf(editor.frames[at], frame, editor.id));
  return replace(editor, frames, 0);
}

/** A format of one frame has little but its picture, so the subpage keeps all else that the file does not give. */
export function replaceSubpage(editor: Editor, read: Frame): string {
  const { frame: old, frames, index, id } = editor;
  const { number, cycle, description, transmit } = old;
  const links = read.links.some(Boolean) ? read.links : old.links;
  const flags = read.flags.length > 0 ? read.flags : old.flags;
  const kept = old.packets.filter(
    (packet) => !isOfPicture(packet) && !read.packets.some(({ row }) => row === packet.row),
  );
  const packets = [...read.packets, ...kept].sort((a, b) => a.row - b.row);
  const frame = { ...read, number, cycle, description, transmit, links, flags, packets };
  return replace(editor, frames.with(index, inPlaceOf(old, frame, id)), index);
}
