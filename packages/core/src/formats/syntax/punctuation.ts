// Bytes 80-9F are teletext's attributes, and also Windows' punctuation and a few letters. Their neighbours tell which.

const IN_PROSE = new RegExp(
  [
    // A letter such as š or ť, in a word.
    /(?<=[a-zA-Z])[\x8a\x8c-\x8f\x9a\x9c-\x9f]|[\x8a\x8c\x8e\x8f\x9a\x9c\x9e\x9f](?=[a-z\xe0-\xff])/,
    /(?<=[\xc0-\xff])[\x80-\x9f]|[\x80\x81\x83\x8d\x90\x9d](?=[\xe0-\xff])/,
    // An opening quotation mark that is closed; then a closing one, an apostrophe, an ellipsis or a trade mark.
    /(?<![^\s(])[\x84\x91\x93](?=[\w\xc0-\xff][^\x91-\x94]{0,300}[\w.,!?\x85\xc0-\xff][\x92-\x94])/,
    /(?<=[\w.,!?\x85])[\x85\x92-\x94\x99]/,
    // A dash, a bullet or a dagger; then the euro.
    /(?<=\S )[\x86\x95-\x97](?= [\w\x80\xa3\xc0-\xff])|(?<=\w)[\x96\x97](?=\w)|(?<=^ {0,8})[\x95\x96](?= [A-Z\d\xc0-\xde])/,
    /(?<=\d ?)\x80|\x80(?= ?\d)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);

/** Of a text with a character for each byte: how many are from 80 to 9F, and how many of those stand as in prose. */
export function tallyHighBytes(text: string): { all: number; inProse: number } {
  return { all: text.match(/[\x80-\x9f]/g)?.length ?? 0, inProse: text.match(IN_PROSE)?.length ?? 0 };
}
