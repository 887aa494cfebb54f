// The character sets of EN 300 706 clause 15.6. Each full table is codes 20-7F, in rows of 32.

const ASCII_LOW = ' !"#$%&\'()*+,-./0123456789:;<=>?';

export const LATIN = [
  ' !"#¤%&\'()*+,-./0123456789:;<=>?',
  '@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_',
  '`abcdefghijklmnopqrstuvwxyz{¦}~■',
].join('');

/** The thirteen codes that a national option replaces in the Latin set. */
const NATIONAL_CODES = [0x23, 0x24, 0x40, 0x5b, 0x5c, 0x5d, 0x5e, 0x5f, 0x60, 0x7b, 0x7c, 0x7d, 0x7e];

/** Whether a character is ASCII, and has its own code under every national option. */
export const isInvariant = (char: string): boolean => char < '\x7f' && !NATIONAL_CODES.includes(char.charCodeAt(0));

function national(replacements: string): string {
  return [...LATIN].map((char, index) => replacements[NATIONAL_CODES.indexOf(index + 0x20)] ?? char).join('');
}

/** G0 sets, under the names that ttxcaster gives them. */
export const G0 = {
  g0_latin: LATIN,
  g0_latin__english: national('£$@←½→↑#—¼‖¾÷'),
  g0_latin__german: national('#$§ÄÖÜ^_°äöüß'),
  g0_latin__swedish_finnish_hungarian: national('#¤ÉÄÖÅÜ_éäöåü'),
  g0_latin__italian: national('£$é°ç→↑#ùàòèì'),
  g0_latin__french: national('éïàëêùî#èâôûç'),
  g0_latin__portuguese_spanish: national('ç$¡áéíóú¿üñèà'),
  g0_latin__czech_slovak: national('#ůčťžýířéáěúš'),
  g0_latin__polish: national('#ńąƵŚŁćóężśłź'),
  g0_latin__turkish: national('₺ğİŞÖÇÜĞışöçü'),
  g0_latin__serbian_croatian_slovenian: national('#ËČĆŽĐŠëčćžđš'),
  g0_latin__romanian: national('#¤ŢÂŞĂÎıţâşăî'),
  g0_latin__estonian: national('#õŠÄÖŽÜÕšäöžü'),
  g0_latin__latvian_lithuanian: national('#$ŠėęŽčūšąųžį'),
  g0_cyrillic__serbian_croatian: [
    ASCII_LOW,
    'ЧАБЦДЕФГХИЈКЛМНОПЌРСТУВЃЉЊЗЋЖЂШЏ',
    'чабцдефгхијклмнопќрстувѓљњзћжђш■',
  ].join(''),
  g0_cyrillic__russian_bulgarian: [
    ASCII_LOW.replace('&', 'ы'),
    'ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЪЗШЭЩЧЫ',
    'юабцдефгхийклмнопярстужвьъзшэщч■',
  ].join(''),
  g0_cyrillic__ukranian: [
    ASCII_LOW.replace('&', 'ї'),
    'ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬІЗШЄЩЧЇ',
    'юабцдефгхийклмнопярстужвьізшєщч■',
  ].join(''),
  g0_greek: [
    ASCII_LOW.replace('<=>', '«=»'),
    'ΐΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ\u0374ΣΤΥΦΧΨΩΪΫάέήί',
    'ΰαβγδεζηθικλμνξοπρςστυφχψωϊϋόύώ■',
  ].join(''),
  // Presentation forms, since teletext sends each letter already shaped, in display order.
  g0_arabic: [
    ' !"£$%\ufef2\ufef1)(*+\u060c-./0123456789:\u061b>=<\u061f',
    '\ufe94\ufe80\ufe92\ufe8f\ufe98\ufe95\ufe8e\ufe8d\ufe91\ufe93\ufe97\ufe9b\ufe9f\ufea3\ufea7\ufea9',
    '\ufeab\ufead\ufeaf\ufeb3\ufeb7\ufebb\ufebf\ufec3\ufec7\ufecb\ufecf\ufe9c\ufea0\ufea4\ufea8#',
    '\u0640\ufed3\ufed7\ufedb\ufedf\ufee3\ufee7\ufeeb\ufeed\ufef0\ufef3\ufe99\ufe9d\ufea1\ufea5\ufef4',
    '\ufeef\ufecc\ufed0\ufed4\ufed1\ufed8\ufed5\ufed9\ufee0\ufedd\ufee4\ufee1\ufee8\ufee5\ufefb■',
  ].join(''),
  g0_hebrew: [ASCII_LOW, '@ABCDEFGHIJKLMNOPQRSTUVWXYZ←½→↑#', 'אבגדהוזחטיךכלםמןנסעףפץצקרשת', '₪‖¾÷■'].join(''),
};
export type G0Name = keyof typeof G0;

const MARKS = ' ˋˊˆ˜ˉ˘˙¨.˚ˏˍ˝˛ˇ';

export const G2 = {
  latin: [
    ' ¡¢£$¥#§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿',
    MARKS,
    '—¹®©™♪€‰ɑ   ⅛⅜⅝⅞',
    '\u2126Æ\u00d0ªĦ ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ■',
  ].join(''),
  cyrillic: [' ¡¢£ ¥#§ ‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿', MARKS, '—¹®©™♪€‰ɑŁłß⅛⅜⅝⅞', 'DEFGIJKLNQRSUVWZdefgijklnqrsuvwz'].join(
    '',
  ),
  greek: [' ab£ehi§:‘“k←↑→↓°±²³xmnp÷’”t¼½¾x', MARKS, '?¹®©™♪€‰ɑΊΎΏ⅛⅜⅝⅞', 'CDFGJLQRSUVWYZΆΉcdfgjlqrsuvwyzΈ■'].join(''),
  arabic: [
    ' \ufec9\ufe81\ufe83\ufe85\ufe87\ufe89\ufe8b\ufb7c\ufb7d\ufb7a\ufb58\ufb59\ufb56\ufb8a\ufb94',
    '\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667\u0668\u0669\ufece\ufecd\ufefc\ufeec\ufeea\ufee9',
    'àABCDEFGHIJKLMNOPQRSTUVWXYZëêùî\ufeca',
    'éabcdefghijklmnopqrstuvwxyzâôûç ',
  ].join(''),
};

/** Smooth mosaics and line drawing. Most lie outside the Basic Multilingual Plane, hence an array. */
export const G3 = [
  ...'🬼🬽🬾🬿🭀◣🭁🭂🭃🭄🭅🭆🭨🭩🭰▒🭇🭈🭉🭊🭋◢🭌🭍🭎🭏🭐🭑🭪🭫🭵█',
  ...'┷┯┝┥🮤🮥🮦🮧🮠🮡🮢🮣┿•●○│─┌┐└┘├┤┬┴┼→←↑↓ ',
  ...'🭒🭓🭔🭕🭖◥🭗🭘🭙🭚🭛🭜🭬🭭  🭝🭞🭟🭠🭡◤🭢🭣🭤🭥🭦🭧🭮🭯  ',
];

/** The combining mark for each X/26 diacritic, 1-15. */
export const DIACRITICS = [
  '',
  ...'\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0323\u030a\u0327\u0332\u030b\u0328\u030c',
];
