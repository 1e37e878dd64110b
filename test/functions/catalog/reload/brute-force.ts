/**
 * Equation 2 of Huddart, Jagannathan and Saly, taken literally: in money, with a new tree for the options
 * granted at every node. It shares no code and no scaling argument with the engine.
 */
export function bruteForce(grant) {
  const { term, volatility, taxRate = 0, stepsPerYear, vesting = 0, reloadVesting = 0 } = grant;
  const steps = Math.max(1, Math.round(term * stepsPerYear));
  const dateOf = grant.dateOf ?? ((step) => (step * term) / steps);
  const accruedRate = grant.accruedRate ?? ((years) => grant.rate * years);
  const quarterly = grant.dividends === "quarterly";
  const up = Math.exp(volatility * Math.sqrt(term / steps));
  const known = new Map();

  function node(step, price, strike, reloadsLeft, vestsAt) {
    if (step === steps) return { hold: 0, exercise: Math.max(price - strike, 0) };
    const key = [step, price.toPrecision(11), strike.toPrecision(11), reloadsLeft, vestsAt].join();
    if (known.has(key)) return known.get(key);

    const [now, next] = [dateOf(step), dateOf(step + 1)];
    const interest = Math.exp(accruedRate(next) - accruedRate(now));
    const growth = quarterly ? interest : interest * Math.exp(-grant.dividendYield * (next - now));
    const quarterEnds = Math.floor(4 * next + 1e-9) - Math.floor(4 * now + 1e-9);
    const drop = quarterly ? (1 - grant.dividendYield / 4) ** quarterEnds : 1;
    const p = (growth - 1 / up) / (up - 1 / up);
    const later = (move) => value(step + 1, price * move * drop, strike, reloadsLeft, vestsAt);
    const hold = (p * later(up) + (1 - p) * later(1 / up)) / interest;

    let exercise = 0;
    if (now >= vestsAt - 1e-9 && price > strike * (1 + 1e-10)) {
      const granted = grant.grant === "one-for-one" ? 1 : (strike + taxRate * (price - strike)) / price;
      const reload = reloadsLeft > 0 ? value(step, price, price, reloadsLeft - 1, now + reloadVesting) : 0;
      exercise = price - strike + granted * reload;
    }
    known.set(key, { hold, exercise });
    return { hold, exercise };
  }

  const value = (...state) => Math.max(...Object.values(node(...state)));
  const reloads = grant.reloads === "unlimited" ? Infinity : grant.reloads;
  const at = (step, price) => node(step, price, grant.strike, reloads, vesting);
  return { value: value(0, grant.price, grant.strike, reloads, vesting), at, up, steps };
}
