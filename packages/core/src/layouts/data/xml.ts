import { Parser } from 'htmlparser2';
import { FormatError, printable } from '../../model/warnings.ts';
import { WrittenNumber } from './written-number.ts';

export interface XmlListener {
  open(name: string, attributes: Record<string, string>): void;
  text(text: string): void;
  close(name: string): void;
}

export interface XmlParser {
  write(text: string): void;
  /** Throws if the document has not ended too. */
  end(): void;
}

const MAX_DEPTH = 100;

/** It fetches no DTD, and expands no entities but XML's own. */
export function xmlParser(listener: XmlListener): XmlParser {
  const open: string[] = [];
  let hasBegun = false;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        hasBegun = true;
        if (open.push(name) > MAX_DEPTH) throw new FormatError('the XML is nested too deeply');
        listener.open(name, attributes);
      },
      ontext: (text) => listener.text(text),
      onclosetag(name) {
        open.pop();
        listener.close(name);
      },
    },
    { xmlMode: true },
  );
  return {
    write: (text) => parser.write(text),
    end() {
      if (!hasBegun) throw new FormatError('it is not XML');
      if (open.length > 0) throw new FormatError(`the XML is cut short: <${printable(open[0])}> is never closed`);
    },
  };
}

/** Attributes and elements are both keys, and an element that repeats is a list. Text beside them is under `text`. */
export function readXml(xml: string): unknown {
  const valueIn = WrittenNumber.reader(false);
  const stack = [{ fields: new Map<string, unknown[]>(), text: '' }];
  const plainValue = ({ fields, text }: (typeof stack)[number]): unknown => {
    const entries = [...fields].map(([name, all]) => [name, all.length === 1 ? all[0] : all]);
    return entries.length === 0
      ? valueIn(text.trim())
      : Object.fromEntries(text.trim() ? [...entries, ['text', valueIn(text.trim())]] : entries);
  };
  const parser = xmlParser({
    open: (_, attributes) =>
      stack.push({
        fields: new Map(Object.entries(attributes).map(([name, value]) => [name, [valueIn(value)]])),
        text: '',
      }),
    text(text) {
      stack[stack.length - 1].text += text;
    },
    close(name) {
      const value = plainValue(stack.pop() ?? stack[0]);
      const { fields } = stack[stack.length - 1];
      if (!fields.get(name)?.push(value)) fields.set(name, [value]);
    },
  });
  parser.write(xml);
  parser.end();
  return plainValue({ ...stack[0], text: '' });
}
