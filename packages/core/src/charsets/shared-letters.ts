// The Latin letters that the Greek and Cyrillic sets leave out, because one of their own has the same shape.

const LATIN = 'ABEHIKMNOPTXoCYabchmptxy';
const STAND_INS = ['ΑΒΕΗΙΚΜΝΟΡΤΧο', 'АВ Н  М ОРТХоСУаьснмртху'];

/** The Greek and Cyrillic letters that may stand in for a Latin one. */
export function standInsFor(letter: string): string[] {
  const index = LATIN.indexOf(letter);
  return STAND_INS.map((letters) => letters[index]).filter((standIn) => standIn > ' ');
}

/** The Latin letter that a Greek or Cyrillic one may stand in for. */
export function latinFor(letter: string): string | undefined {
  return LATIN[Math.max(...STAND_INS.map((letters) => letters.indexOf(letter)))];
}
