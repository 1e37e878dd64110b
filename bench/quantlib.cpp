// Times QuantLib's general-purpose engines on the benchmark's market.
// Usage: quantlib formula|tree|simulation. Prints the median milliseconds of a run.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <ql/exercise.hpp>
#include <ql/instruments/barrieroption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/barrier/mcbarrierengine.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/vanilla/binomialengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

using namespace QuantLib;

namespace {

const double STRIKE = 50, YEARS = 10, VOLATILITY = 0.3, RATE = 0.075, YIELD = 0.025, MULTIPLE = 3;
const int COLUMN_ROWS = 100000;
const Date TODAY(1, January, 2025);
const Date EXPIRY = TODAY + 3650;

ext::shared_ptr<BlackScholesMertonProcess> process(double price) {
  const Actual365Fixed days;
  const auto flat = [&](double level) {
    return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(TODAY, level, days));
  };
  return ext::make_shared<BlackScholesMertonProcess>(
      Handle<Quote>(ext::make_shared<SimpleQuote>(price)), flat(YIELD), flat(RATE),
      Handle<BlackVolTermStructure>(ext::make_shared<BlackConstantVol>(TODAY, NullCalendar(), VOLATILITY, days)));
}

ext::shared_ptr<PlainVanillaPayoff> call() { return ext::make_shared<PlainVanillaPayoff>(Option::Call, STRIKE); }

double formula(double price) {
  double sum = 0;
  for (int row = 0; row < COLUMN_ROWS; row++) {
    const double forward = (price + row * 1e-5) * std::exp((RATE - YIELD) * YEARS);
    sum += blackFormula(Option::Call, STRIKE, forward, VOLATILITY * std::sqrt(YEARS), std::exp(-RATE * YEARS));
  }
  return sum;
}

double tree(double price) {
  VanillaOption option(call(), ext::make_shared<AmericanExercise>(TODAY, EXPIRY));
  option.setPricingEngine(ext::make_shared<BinomialVanillaEngine<CoxRossRubinstein>>(process(price), 1000));
  return option.NPV();
}

// Exercise at a multiple is an up-and-out call with a rebate. "Biased" means looked at on the steps only.
double simulation(double price) {
  BarrierOption option(Barrier::UpOut, MULTIPLE * STRIKE, (MULTIPLE - 1) * STRIKE, call(),
                       ext::make_shared<EuropeanExercise>(EXPIRY));
  option.setPricingEngine(
      MakeMCBarrierEngine<PseudoRandom>(process(price)).withSteps(400).withSamples(30000).withBias().withSeed(1));
  return option.NPV();
}

}  // namespace

int main(int, char** argv) {
  Settings::instance().evaluationDate() = TODAY;
  const std::map<std::string, std::function<double(double)>> jobs{
      {"formula", formula}, {"tree", tree}, {"simulation", simulation}};
  std::vector<double> times;
  double spent = 0;
  volatile double keptResult;
  while (times.size() < 3 || spent < 1000) {
    const auto start = std::chrono::steady_clock::now();
    keptResult = jobs.at(argv[1])(STRIKE + times.size() * 1e-4);
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    spent += times.back();
  }
  std::sort(times.begin(), times.end());
  std::printf("%f\n", times[times.size() / 2]);
}
