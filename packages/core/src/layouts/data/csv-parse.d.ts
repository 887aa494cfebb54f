// csv-parse's own types would bring Node's globals into core and the Worker, so tsconfig.base.json points here.
export function parse(text: string, options: object): string[][];
