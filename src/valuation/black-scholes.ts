import { averageTo } from "../market/curve";
import type { Market } from "../market/market";
import { normalCdf, normalDensity } from "../numerics/normal";
import type { Valuation } from "../workings";
import type { OptionTerms } from "./terms";

export type OptionType = "call" | "put";

/** Sensitivities per unit of each input: vega per 1.00 of volatility, theta per year, rho per 1.00 of rate. */
export interface Greeks {
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  readonly theta: number;
  readonly rho: number;
}

/** A European call from the present values of share and strike, and the deviation of the log price. */
export function callValue(sharePv: number, strikePv: number, deviation: number): number {
  return callFromLog(sharePv, strikePv, deviation, Math.log(sharePv / strikePv));
}

function callFromLog(sharePv: number, strikePv: number, deviation: number, logRatio: number): number {
  if (deviation <= 0 || strikePv <= 0 || sharePv <= 0) return Math.max(sharePv - strikePv, 0);
  const d1 = logRatio / deviation + deviation / 2;
  return Math.max(sharePv * normalCdf(d1) - strikePv * normalCdf(d1 - deviation), 0);
}

/** Black and Scholes (1973) with Merton's (1973) dividend yield. On a curve only the average to expiry counts. */
export function blackScholesValue(terms: OptionTerms, market: Market, type: OptionType = "call"): number {
  const { termYears } = terms;
  const sharePv = market.price * Math.exp(-averageTo(market.dividendYield, termYears) * termYears);
  const strikePv = terms.strike * Math.exp(-averageTo(market.rate, termYears) * termYears);
  const deviation = averageTo(market.volatility, termYears) * Math.sqrt(termYears);
  // A put is the right to exchange the share for the strike.
  return type === "call" ? callValue(sharePv, strikePv, deviation) : callValue(strikePv, sharePv, deviation);
}

/** Options in columns. Each holds a number for every option, or one number for all. */
export type OptionColumns = Record<keyof OptionTerms | keyof Market, Float64Array>;

/** `blackScholesValue` for each row. Short separate passes run about twice as fast as one loop that does it all. */
export function blackScholesValues(columns: OptionColumns, type: OptionType): Float64Array {
  const { price, strike, termYears, volatility, rate, dividendYield } = columns;
  const shares = presentValues(price, dividendYield, termYears);
  const strikes = presentValues(strike, rate, termYears);
  const [received, given] = type === "call" ? [shares, strikes] : [strikes, shares];
  const values = new Float64Array(longest(Object.values(columns)));
  for (let row = 0; row < values.length; row++) values[row] = Math.log(at(received, row) / at(given, row));
  for (let row = 0; row < values.length; row++) {
    const deviation = at(volatility, row) * Math.sqrt(at(termYears, row));
    values[row] = callFromLog(at(received, row), at(given, row), deviation, values[row]);
  }
  return values;
}

function presentValues(amounts: Float64Array, rates: Float64Array, termYears: Float64Array): Float64Array {
  const discounts = new Float64Array(longest([rates, termYears]));
  for (let row = 0; row < discounts.length; row++) discounts[row] = Math.exp(-at(rates, row) * at(termYears, row));
  const values = new Float64Array(longest([amounts, discounts]));
  for (let row = 0; row < values.length; row++) values[row] = at(amounts, row) * at(discounts, row);
  return values;
}

function longest(columns: readonly Float64Array[]): number {
  return Math.max(...columns.map((column) => column.length));
}

function at(column: Float64Array, row: number): number {
  return column[column.length === 1 ? 0 : row];
}

/** The value with its workings and sensitivities. */
export function blackScholes(terms: OptionTerms, market: Market, type: OptionType = "call"): Valuation & Greeks {
  const { strike, termYears } = terms;
  const rate = averageTo(market.rate, termYears);
  const dividendYield = averageTo(market.dividendYield, termYears);
  const volatility = averageTo(market.volatility, termYears);
  const yieldDiscount = Math.exp(-dividendYield * termYears);
  const sharePv = market.price * yieldDiscount;
  const strikePv = strike * Math.exp(-rate * termYears);
  const deviation = volatility * Math.sqrt(termYears);
  const moneyness = Math.log(sharePv / strikePv);
  const d1 = moneyness === 0 ? deviation / 2 : moneyness / deviation + deviation / 2;
  const d2 = d1 - deviation;

  const sign = type === "call" ? 1 : -1;
  const shareWeight = sign * normalCdf(sign * d1);
  const strikeWeight = sign * normalCdf(sign * d2);
  const density = normalDensity(d1);
  const decay = density === 0 || volatility === 0 ? 0 : (sharePv * density * volatility) / (2 * Math.sqrt(termYears));
  const finite = (figure: number): number | string => (Number.isFinite(figure) ? figure : "");
  return {
    value: blackScholesValue(terms, market, type),
    delta: yieldDiscount * shareWeight,
    gamma: density === 0 ? 0 : (yieldDiscount * density) / (market.price * deviation),
    vega: sharePv * density * Math.sqrt(termYears),
    theta: dividendYield * sharePv * shareWeight - rate * strikePv * strikeWeight - decay,
    rho: termYears * strikePv * strikeWeight,
    method: `Black-Scholes-Merton, European ${type}`,
    workings: [
      ["Volatility to expiry", volatility],
      ["Continuous rate", rate],
      ["Continuous dividend yield", dividendYield],
      ["Present value of share", sharePv],
      ["Present value of strike", strikePv],
      ["d1", finite(d1)],
      ["d2", finite(d2)],
      ["N(d1)", normalCdf(d1)],
      ["N(d2)", normalCdf(d2)],
    ],
    warnings: [],
  };
}
