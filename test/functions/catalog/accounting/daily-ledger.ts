// A slow, plain ledger that shares no code with the product. It walks the calendar a day at a time and counts the
// days that each tranche has served.

const EPOCH = Date.UTC(1899, 11, 30);
const toDate = (serial) => new Date(EPOCH + serial * 864e5);
const toSerial = (time) => Math.round((time - EPOCH) / 864e5);
const total = (items, amount) => items.reduce((sum, item) => sum + amount(item), 0);

function monthsLater(serial, months) {
  const date = toDate(serial);
  const lastDay = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months + 1, 0)).getUTCDate();
  return toSerial(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months, Math.min(date.getUTCDate(), lastDay)));
}

export function tranchesOf({ granted, start, quantity, count, every, cliff }) {
  const byDate = new Map();
  for (let step = 1; step <= count; step++) {
    const date = Math.max(granted, monthsLater(start, Math.max(step * every, cliff)));
    const units = Math.floor((quantity * step) / count) - Math.floor((quantity * (step - 1)) / count);
    byDate.set(date, (byDate.get(date) ?? 0) + units);
  }
  return [...byDate].map(([date, units]) => ({ date, units }));
}

/** A day as a part of its month, and of its year. */
function partsOf(serial) {
  const date = toDate(serial);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  const daysIn = (from, to) => toSerial(to) - toSerial(from);
  return {
    month: 1 / daysIn(Date.UTC(year, month), Date.UTC(year, month + 1)),
    year: 1 / daysIn(Date.UTC(year, 0), Date.UTC(year + 1, 0)),
  };
}
const PARTS = new Map();
function countDays(from, until, weigh) {
  let count = 0;
  for (let today = from; today < until; today++) {
    if (!PARTS.has(today)) PARTS.set(today, partsOf(today));
    count += weigh(PARTS.get(today));
  }
  return count;
}

/** Cumulative cost to the end of `end`, from the events known by then. */
export function dailyCost(grant, events, { attribution, rate, months }, end) {
  if (end < grant.granted) return 0;
  const eligible = grant.eligible ?? Infinity;
  const tranches = tranchesOf(grant);
  const counted = (tranche) => tranche.estimate ?? tranche.units;
  const layers = [{ from: grant.granted, value: grant.value, tranches }];
  let [atOnce, vestedGone] = [0, 0];

  for (let today = grant.granted; today <= end; today++) {
    for (const event of events.filter(({ date, entered }) => date === today && (entered ?? date) <= end)) {
      const unvested = tranches.filter(({ date }) => date > today);
      const vested = total(tranches, counted) - total(unvested, counted);
      const left = total(unvested, ({ units }) => units);
      const take = (share, keepsCost) => {
        for (const tranche of unvested) {
          const value = total(layers, (layer) => (layer.tranches.includes(tranche) ? layer.value : 0));
          if (keepsCost) atOnce += share * counted(tranche) * value;
          tranche.units *= 1 - share;
          if (tranche.estimate) tranche.estimate *= 1 - share;
        }
      };
      if (event.kind === "leave" && today < eligible) take(1, false);
      if (event.kind === "forfeit" && left > 0) take(Math.min(event.quantity / left, 1), today >= eligible);
      if (event.kind === "exercise") vestedGone = Math.min(vestedGone + event.quantity, vested);
      if (event.kind === "outcome") layers[0].value = event.value;
      if (event.kind === "cancel") {
        take(1, true);
        vestedGone = vested;
      }
      if (event.kind === "estimate") {
        for (const tranche of unvested) tranche.estimate = ((event.quantity - vested) * tranche.units) / left;
      }
      if (event.kind === "modify") {
        atOnce += (vested - vestedGone) * event.value;
        layers.push({ from: today, value: event.value, tranches: unvested });
      }
    }
  }

  const service = (parts) => (months ? parts.month : 1);
  const years = (parts) => (months ? parts.month / 12 : parts.year);
  return (
    total(layers, ({ from, value, tranches: own }) => {
      const over = (date) => Math.max(from, Math.min(date, eligible));
      let [spread, complete] = [0, 0];
      own.forEach((tranche, index) => {
        const first = attribution === "sequential" && index > 0 ? over(own[index - 1].date) : from;
        const until = over(attribution === "straight-line" ? own.at(-1).date : tranche.date);
        const share =
          end + 1 >= until ? 1 : countDays(first, end + 1, service) / (countDays(first, until, service) || 1);
        const units = tranche.estimate ?? tranche.units * (1 - rate) ** countDays(end + 1, over(tranche.date), years);
        spread += units * share;
        if (over(tranche.date) <= end + 1) complete += units;
      });
      return value * Math.max(spread, complete);
    }) + atOnce
  );
}
