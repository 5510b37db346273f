import { KEY_MARK } from '#injected/types.ts';

/** Two Latin letters as one number, whatever their case. */
function pairAt(word: string, index: number): number {
  return (word.charCodeAt(index) & 31) * 32 + (word.charCodeAt(index + 1) & 31);
}

/** The pairs of letters of which English is mostly made. A tokenizer rarely splits inside one. */
const COMMON_PAIRS = new Set(
  `ab ac ad ag ai ak al am an ap ar as at au av ay ba be bi bl bo br bu by ca cc ce ch ci ck cl co cr ct cu da de di do
  dr ds du ea ec ed ee ef eg ei el em en ep eq er es et ev ew ex ey fa fe ff fi fo fr ft fu ga ge gh gi go gr gu ha he hi
  ho ht ia ib ic id ie if ig ik il im in io ip ir is it iv ke ki ks la ld le li ll lo ls lt lu ly ma mb me mi mm mo mp ms
  mu na nc nd ne nf ng ni nk nn no ns nt nu ny ob oc od of og ok ol om on oo op or os ot ou ov ow ox pa pe ph pi pl po pp
  pr pt pu qu ra rc rd re rg ri rk rm rn ro rr rs rt ru rv ry sa sc se sh si so sp ss st su ta te th ti tl to tr ts tt tu
  ty ua ub uc ud ue ug ui ul um un up ur us ut va ve vi wa we wh wi wn wo xt yo ys`
    .split(/\s+/)
    .map((pair) => pairAt(pair, 0)),
);
const PIECES = new RegExp(`${KEY_MARK}[^${KEY_MARK}]*${KEY_MARK}|[A-Z]?[a-z]+| ?\\d{1,3}|\\s{2,}|[^ ]`, 'gu');
const REF_TOKENS = 4;

function wordCost(word: string): number {
  let odd = 0;
  for (let index = 1; index < word.length; index++) if (!COMMON_PAIRS.has(pairAt(word, index - 1))) odd++;
  return Math.max(Math.ceil(word.length / 4.5), 1 + odd * 0.8, word.length > 12 ? word.length / 2 : 0);
}

function characterCost(code: number): number {
  if (code < 0x80) return 1;
  if (/[а-яё\u3000-\u30ff‘’“”–—…·]/i.test(String.fromCodePoint(code))) return 1.2;
  if (code >= 0x4e00 && code <= 0x9fff) return 2.1;
  // No character costs more tokens than it has bytes.
  return code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** An estimate of a text's o200k tokens that errs on the high side in any script, and needs no vocabulary. */
export function tokensOf(text: string): number {
  let tokens = 0;
  for (const piece of text.match(PIECES) ?? []) {
    const code = piece.codePointAt(0) ?? 0;
    if (piece[0] === KEY_MARK) tokens += REF_TOKENS;
    else if ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) tokens += wordCost(piece);
    else if (code <= 0x20 && /^\s/.test(piece)) tokens += /\d/.test(piece) ? 2 : Math.ceil(piece.length / 4);
    else tokens += characterCost(code);
  }
  return tokens;
}

/** Cuts a text into parts within a budget: between paragraphs or lines where it can, and never inside a character. */
export function splitByTokens(text: string, budget: number): string[] {
  const parts: string[] = [];
  let part = '';
  let spent = 0;
  const add = (piece: string, finer: RegExp[]): void => {
    const cost = tokensOf(piece);
    const [pattern, ...rest] = finer;
    if (cost > budget / 4 && spent + cost > budget && pattern) {
      for (const [smaller] of piece.matchAll(pattern)) add(smaller, rest);
      return;
    }
    if (spent + cost > budget && part) {
      parts.push(part);
      [part, spent] = ['', 0];
    }
    part += piece;
    spent += cost;
  };
  for (const [paragraph] of text.matchAll(/.+?(\n\n+|$)/gs)) add(paragraph, [/.*\n|.+/g, /\S+\s*|\s+/g, /.{1,10}/gsu]);
  return [...parts, part];
}
