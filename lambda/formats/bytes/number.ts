import { CEILING } from '../../solver/problem.ts';
import { InputError, type Place } from '../input-error.ts';
import { quote } from '../wording.ts';
import { PLUS, POINT, ZERO } from './bytes.ts';
import type { Cursor } from './cursor.ts';

/** No number needs more characters than this. */
export const MAX_NUMBER_LENGTH = 64;

const DECIMAL = /^([+\-\u2212]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,.'_]\d{3})+([.,]\d+)?$/;

/**
 * Reads a number as people write it (`+5`, `05`, `5.0`, `1e9`), exactly: nothing is rounded on the way.
 * `name` says what the number is, as in "the weight".
 */
export function parseNumber(text: string, name: string, place: Place): number {
  const subject = `${name} ${quote(text)}`;
  if (GROUPED.test(text)) {
    const reason = `${subject} is ambiguous; write a whole number in digits alone, with no thousands separator`;
    throw new InputError('ambiguous-number', reason, place);
  }
  if (text.length > MAX_NUMBER_LENGTH) {
    throw new InputError('not-a-number', `${subject} is over the limit of ${MAX_NUMBER_LENGTH} characters`, place);
  }
  const match = DECIMAL.exec(text);
  if (!match) {
    const hint = /\d[,;]/.test(text) ? '; write whole numbers, with only spaces between them' : '';
    throw new InputError('not-a-number', `${subject} is not a number${hint}`, place);
  }
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const significant = (whole + fraction).replace(/0+$/, '');
  if (significant === '') return 0;
  if (sign !== '' && sign !== '+') throw new InputError('negative-number', `${subject} is negative`, place);
  const scale = whole.length + Number(exponent) - significant.length;
  if (scale < 0) throw new InputError('fractional-number', `${subject} is not a whole number`, place);
  const value = Number(significant) * 10 ** scale;
  if (value > CEILING) throw new InputError('out-of-range', `${subject} is above the limit of ${CEILING}`, place);
  return value;
}

/**
 * A shortcut for files that spell every number `+5`, `5.0`, `5.00` or `5e3`, which builds no string.
 * Returns the value of the bytes from the cursor up to `end`, or -1 to leave them to `parseNumber`.
 */
export function commonSpelling(cursor: Cursor, end: number): number {
  const { bytes } = cursor;
  if (bytes[cursor.at] === PLUS) cursor.at++;
  const start = cursor.at;
  let value = cursor.digits();
  if (cursor.at === start) return -1;
  if (bytes[cursor.at] === POINT && bytes[cursor.at + 1] === ZERO) cursor.at += bytes[cursor.at + 2] === ZERO ? 3 : 2;
  if ((bytes[cursor.at] | 0x20) === 0x65) {
    cursor.at += bytes[cursor.at + 1] === PLUS ? 2 : 1;
    const exponentStart = cursor.at;
    value *= 10 ** cursor.digits();
    if (cursor.at === exponentStart) return -1;
  }
  return cursor.at === end && value <= CEILING ? value : -1;
}
