import { isoDate, type Serial } from "../../dates/serial";
import { InputError } from "../../errors";
import { type Award, sumOver, unitsToVest } from "../ledger/award";
import { earnedUnits, servedUntil } from "../ledger/cost";
import { isCashSettled, isFullValue } from "../register";

/** An older price than this is not the price on a day: it allows for a weekend and holidays. */
export const PRICE_DAYS = 7;

export interface SharePrice {
  readonly date: Serial;
  readonly price: number;
}

export interface TaxBasis {
  readonly rate: number;
  /** In date order. */
  readonly prices: readonly SharePrice[];
}

/** All cumulative since the grant. */
export interface TaxPosition {
  readonly deferredTaxAsset: number;
  readonly deferredTaxInEquity: number;
  readonly currentTaxBenefit: number;
  readonly currentTaxInEquity: number;
  /** The tax on deductions less the tax on their cost, where that goes to tax expense. Negative is a shortfall. */
  readonly windfall: number;
}

const NO_TAX: TaxPosition = {
  deferredTaxAsset: 0,
  deferredTaxInEquity: 0,
  currentTaxBenefit: 0,
  currentTaxInEquity: 0,
  windfall: 0,
};

interface Settled {
  units: number;
  cost: number;
  deduction: number;
  /** Deductions above their own cost. */
  excess: number;
  /** Delivered with no share price or strike to find the deduction from. They stay in the asset. */
  unpricedUnits: number;
}

function latestPrice(prices: readonly SharePrice[], date: Serial): SharePrice | undefined {
  let [low, high] = [0, prices.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (prices[middle].date <= date) low = middle + 1;
    else high = middle;
  }
  return prices[low - 1];
}

export function priceOn(prices: readonly SharePrice[], date: Serial): number | undefined {
  const latest = latestPrice(prices, date);
  return latest && date - latest.date <= PRICE_DAYS ? latest.price : undefined;
}

export function isTaxed({ grant }: Award, { rate }: TaxBasis): boolean {
  return rate > 0 && (grant.deductible ?? grant.type !== "ISO");
}

/** An award's tax at the end of `date`, when its cumulative cost is `cost`. */
export function taxPosition(award: Award, date: Serial, cost: number, basis: TaxBasis): TaxPosition {
  const { rate } = basis;
  if (!isTaxed(award, basis) || date < award.grant.grantDate) return NO_TAX;
  if (isCashSettled(award.grant)) {
    return { ...NO_TAX, deferredTaxAsset: rate * (cost - award.cashPaid), currentTaxBenefit: rate * award.cashPaid };
  }
  const settled = settledForTax(award, basis);
  const onCost = rate * (cost - settled.cost);
  const ifrs = award.policy.standard === "ifrs2";
  const asset = ifrs ? rate * futureDeduction(award, date, settled, basis) : onCost;
  const currentTaxInEquity = ifrs ? rate * settled.excess : 0;
  return {
    deferredTaxAsset: asset,
    deferredTaxInEquity: ifrs ? Math.max(asset - Math.max(onCost, 0), 0) : 0,
    currentTaxBenefit: rate * settled.deduction,
    currentTaxInEquity,
    windfall: rate * (settled.deduction - settled.cost) - currentTaxInEquity,
  };
}

/** Options settle when exercised, expired or cancelled. Full-value units settle on vesting, if no event says when. */
export function settledForTax(award: Award, { prices }: TaxBasis): Settled {
  const settled = { units: 0, cost: 0, deduction: 0, excess: 0, unpricedUnits: 0 };
  const settle = (units: number, cost: number, gainPerUnit: number): void => {
    if (Number.isNaN(gainPerUnit)) {
      settled.unpricedUnits += units;
      return;
    }
    settled.units += units;
    settled.cost += cost;
    settled.deduction += units * gainPerUnit;
    settled.excess += Math.max(units * gainPerUnit - Math.max(cost, 0), 0);
  };
  const fullValue = isFullValue(award.grant);
  for (const { kind, date, units, ofVested, strike, sharePrice, settledCost } of award.movements) {
    if (kind === "exercised") {
      const price = sharePrice ?? priceOn(prices, date) ?? NaN;
      settle(units, settledCost, Math.max(price - (fullValue ? 0 : (strike ?? NaN)), 0));
    } else if (kind !== "repriced") settle(ofVested ? units : 0, settledCost, 0);
  }
  // Events take the earliest units, so those left are the latest to vest.
  let left = fullValue ? award.available : 0;
  for (let index = award.vestedCount - 1; index >= 0 && left > 0; index--) {
    const tranche = award.tranches[index];
    const units = Math.min(left, unitsToVest(tranche));
    settle(units, (award.availableCost * units) / award.available, priceOn(prices, tranche.vestDate) ?? NaN);
    left -= units;
  }
  return settled;
}

/** IFRS measures the asset on the intrinsic value of the units earned so far. */
function futureDeduction(award: Award, date: Serial, settled: Settled, { prices }: TaxBasis): number {
  const served = servedUntil(award, date + 1);
  const earned = sumOver(award.layers, (layer) => (layer.source === "modify" ? 0 : earnedUnits(layer, served)));
  const units = earned - settled.units;
  if (units < 1e-6) return 0;
  const price = latestPrice(prices, date)?.price;
  const strike = isFullValue(award.grant) ? 0 : award.strike;
  if (price !== undefined && strike !== undefined) return units * Math.max(price - strike, 0);
  throw new InputError(
    `under IFRS 2 deferred tax follows the intrinsic value on ${isoDate(date)}, but ` +
      (price === undefined ? "prices has no share price by then. Add one." : `${award.grant.id} has no Strike.`),
  );
}
