#include "selftest.hpp"

#include <array>

#include "store.hpp"

namespace pincer {
namespace {

template <class T, std::size_t kSize>
struct BoundsArray {
  std::array<double, kSize> lower{}, upper{};
  std::array<std::uint8_t, kSize * kExtendedBytes> extendedLower{}, extendedUpper{};

  BoundsView view() {
    return {kSize, lower.data(), upper.data(), extendedLower.data(), extendedUpper.data()};
  }
  void set(std::size_t index, T value) { Interval<T>{value, value}.into(view(), index); }
};

/** first · second + addend lies in [lower, upper], and no narrower interval of floats holds it. */
template <class T>
struct Trial {
  const char* name;
  T first, second, addend, lower, upper;
};

template <class T>
const char* selfTestIn(const SweeperFactory& factory) {
  const Environment environment(Direction::nearest);
  const T ulp = std::numeric_limits<T>::epsilon(), least = std::numeric_limits<T>::denorm_min();
  // All these constants are exact. Rounding to nearest errs once on each side for products and for sums.
  const Trial<T> trials[] = {
      {"a product", 1 + ulp, T{1.25}, 0, T{1.25} + ulp, T{1.25} + 2 * ulp},
      {"a product", 1 + ulp, T{1.75}, 0, T{1.75} + ulp, T{1.75} + 2 * ulp},
      {"a sum", 1, 1, ulp / 4, 1, 1 + ulp},
      {"a sum", 1, 1, 3 * ulp / 4, 1, 1 + ulp},
      {"an underflow", T{0.25}, least, 0, 0, least},
      {"a subnormal", T{0.75}, 5 * least, 0, 3 * least, 4 * least},
  };
  constexpr Index kTrials = sizeof trials / sizeof trials[0], kSlots = kFirstState + 2 * kTrials;

  // Each trial takes two states: the first is given the value `second`, the next computes with it.
  OwnedEquations equations;
  equations.ceiling = 2;
  equations.choiceStart.assign(kFirstState + 1, 0);
  equations.branchStart = {0};
  equations.componentStart = {kFirstState, kSlots};
  equations.cyclic = {0};
  BoundsArray<T, 3 * kTrials> weights;
  const auto addBranch = [&](Index source, T weight) {
    equations.weight.push_back(static_cast<Index>(equations.source.size()));
    equations.source.push_back(source);
    weights.set(equations.weight.back(), weight);
  };
  const auto endState = [&] {
    equations.choiceStart.push_back(static_cast<Index>(equations.branchStart.size()));
    equations.branchStart.push_back(static_cast<Index>(equations.source.size()));
  };
  constexpr Index kOne = 1;
  for (const Trial<T>& trial : trials) {
    addBranch(kOne, trial.second);
    endState();
    addBranch(equations.slots() - 1, trial.first);
    addBranch(kOne, trial.addend);
    endState();
  }

  BoundsArray<T, 1> threshold;
  BoundsArray<T, kSlots> results;
  Run run(equations, {}, weights.view(), threshold.view(), factory);
  run.begin({0, 1, 0, false});
  run.advance(kSlots, std::numeric_limits<double>::infinity());
  run.read(0, nullptr, results.view());
  for (Index index = 0; index < kTrials; ++index) {
    const auto [lower, upper] = Interval<T>::from(results.view(), kFirstState + 2 * index + 1);
    // The last test fails where subnormals are read as 0, which would blind the other two.
    if (lower != trials[index].lower || upper != trials[index].upper || !(lower < upper))
      return trials[index].name;
  }
  return nullptr;
}

}  // namespace

const char* selfTest(Precision precision, const SweeperFactory& factory) {
  if (precision == Precision::binary32) return selfTestIn<float>(factory);
  return precision == Precision::binary64 ? selfTestIn<double>(factory) : selfTestIn<long double>(factory);
}

}  // namespace pincer
