import { InputError, showNumber, showPercent } from "../errors";
import { type Compounding, fromContinuous, toContinuous } from "../market/compounding";
import { type CurvePoint, rateCurve } from "../market/curve";

const COUPON_YEARS = 0.5;
const MAX_SWEEPS = 300;
/** Of a bond's price, per year of its life. */
const TOLERANCE = 1e-13;
const BUMP = 1e-6;

/**
 * Zero rates from the par yields of bonds that pay twice a year, at the same maturities. Coupons between those
 * maturities are discounted on the spline that the models use, so the curve as they read it prices each bond at par.
 */
export function bootstrapZeroRates(
  parYields: readonly CurvePoint[],
  compounding: Compounding = "continuous",
): CurvePoint[] {
  const bonds = rateCurve(parYields).points;
  const zeros = bonds.map(({ years, value }) => ({
    years,
    value: fromContinuous(toContinuous(value, "semiannual"), compounding),
  }));
  // A point on a spline bends its neighbours a little, so the sweep repeats until nothing moves.
  let unpriced = bonds[0];
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let isSettled = true;
    for (const [index, bond] of bonds.entries()) {
      const gap = bondPrice(bond, zeros, compounding) - 1;
      if (Math.abs(gap) <= TOLERANCE * Math.max(1, bond.years)) continue;
      [isSettled, unpriced] = [false, bond];
      zeros[index].value += BUMP;
      const slope = (bondPrice(bond, zeros, compounding) - 1 - gap) / BUMP;
      zeros[index].value -= BUMP + gap / slope;
      if (!(Math.abs(zeros[index].value) < 1)) throw noCurve(bond);
    }
    if (isSettled) return zeros;
  }
  throw noCurve(unpriced);
}

export function discountFactor(zeroRate: number, years: number, compounding: Compounding): number {
  return Math.exp(-toContinuous(zeroRate, compounding) * years);
}

/** Coupon dates count back from maturity; a short first period earns the yield for its length. */
function bondPrice(
  { years, value: parYield }: CurvePoint,
  zeros: readonly CurvePoint[],
  compounding: Compounding,
): number {
  const { averageTo } = rateCurve(zeros);
  let price = discountFactor(averageTo(years), years, compounding);
  for (let paidAt = years; paidAt > 1e-9; paidAt -= COUPON_YEARS) {
    const coupon = Math.expm1(toContinuous(parYield, "semiannual") * Math.min(paidAt, COUPON_YEARS));
    price += coupon * discountFactor(averageTo(paidAt), paidAt, compounding);
  }
  return price;
}

function noCurve({ years, value }: CurvePoint): InputError {
  return new InputError(
    `no zero rate prices the ${showNumber(years)}-year bond at par with a yield of ${showPercent(value)}. ` +
      "Check that yield against its neighbours.",
  );
}
