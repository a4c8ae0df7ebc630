/** The two fields of `fcsr`. */

/** The values of `frm`, and of an instruction's rounding field. */
export enum Rounding {
  NearestEven,
  TowardZero,
  Down,
  Up,
  NearestAway,
}

/** The bits of `fflags`. */
export enum Flag {
  None = 0,
  Inexact = 1,
  Underflow = 2,
  Overflow = 4,
  DivideByZero = 8,
  Invalid = 16,
}
