/** A number with just enough digits to tell it from the limit that it breaks. */
export function apartFrom(limit: number, value: number): number {
  let digits = 6;
  while (digits < 17 && value.toPrecision(digits) === limit.toPrecision(digits)) digits++;
  return Number(value.toPrecision(digits));
}
