// All of a sweeper but its sweep: keeping bounds, converting them and testing them.
#pragma once

#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include "array.hpp"
#include "sweeper.hpp"

namespace pincer {

/** A cast lands on one of the two neighbours in any mode; if it is the wrong one, step to the other. */
template <class To, class From>
To narrowDown(From value) {
  const To cast = static_cast<To>(value);
  return cast > value ? std::nextafter(cast, -std::numeric_limits<To>::infinity()) : cast;
}

template <class To, class From>
To narrowUp(From value) {
  return -narrowDown<To>(-value);
}

/** An x87 number fills ten bytes; the rest of its sixteen is padding. */
constexpr std::size_t kExtendedUsed = 10;

template <class T>
struct Interval {
  T lower, upper;

  static Interval from(const BoundsView& bounds, std::size_t index) {
    Interval result{narrowDown<T>(bounds.lower[index]), narrowUp<T>(bounds.upper[index])};
    if constexpr (std::is_same_v<T, long double>) {
      if (!bounds.extendedLower) return result;
      Interval exact{};
      std::memcpy(&exact.lower, bounds.extendedLower + index * kExtendedBytes, kExtendedUsed);
      std::memcpy(&exact.upper, bounds.extendedUpper + index * kExtendedBytes, kExtendedUsed);
      // Both enclose the number, so their intersection does.
      return {std::max(result.lower, exact.lower), std::min(result.upper, exact.upper)};
    }
    return result;
  }

  void into(const BoundsView& bounds, std::size_t index) const {
    bounds.lower[index] = narrowDown<double>(lower);
    bounds.upper[index] = narrowUp<double>(upper);
    if constexpr (std::is_same_v<T, long double>) {
      if (!bounds.extendedLower) return;
      std::memcpy(bounds.extendedLower + index * kExtendedBytes, &lower, kExtendedUsed);
      std::memcpy(bounds.extendedUpper + index * kExtendedBytes, &upper, kExtendedUsed);
    }
  }
};

/** `Cells` is an array of intervals of `Cells::Number` in some layout, with `get` and `set`. */
template <class Cells>
class Store : public Sweeper {
  using Number = typename Cells::Number;
  using Wide = std::common_type_t<Number, double>;

 public:
  explicit Store(const Inputs& inputs)
      : equations_(inputs.equations),
        values_(equations_.allLayers() * equations_.slots()),
        weights_(inputs.weights.size),
        start_{0, narrowUp<Number>(equations_.ceiling)},
        threshold_(Interval<Wide>::from(inputs.threshold, 0)) {
    for (std::size_t index = 0; index < inputs.weights.size; ++index) {
      weights_.set(index, Interval<Number>::from(inputs.weights, index));
    }
    for (Index first = 0; first < equations_.allLayers() * equations_.slots(); first += equations_.slots()) {
      values_.set(first, {0, 0});
      for (Index slot = 1; slot < kFirstState; ++slot) values_.set(first + slot, {1, 1});
      Store::reset(first);
    }
  }

  Index firstLoose(Index from, Index to, double tolerance, bool absolute) const override {
    // Chasing an upper bound into the subnormals is slow, and left to a pass without tolerance.
    const Wide negligible = tolerance > 0 ? 0x1p-1000 : 0;
    for (; from < to; ++from) {
      const auto [lower, upper] = values_.get(from);
      const Wide allowed = absolute ? tolerance : tolerance * Wide{lower};
      if (!(Wide{upper} - lower <= allowed || upper <= negligible)) break;
    }
    return from;
  }

  bool meets(Index cell, const Goal& goal) const override {
    const auto value = values_.get(cell);
    const Wide lower = value.lower, upper = value.upper;
    if (lower == upper) return true;
    if (goal.threshold) {
      // No float lies strictly between the threshold and its roundings, so these comparisons are exact.
      return (goal.strictBelow ? upper < threshold_.upper : upper <= threshold_.lower) ||
             (goal.strictAbove ? lower > threshold_.lower : lower >= threshold_.upper);
    }
    const Wide scale = goal.absolute ? 1 : lower;
    // Rounding is monotone, so this refuses only what is too wide, and spares most changes of mode.
    if (upper - lower > goal.epsilon * scale) return false;
    // Under rounding down, −(lower − upper) is at least the width and the product at most what is allowed.
    LibraryMode::set(Direction::down);
    const Wide negatedWidth = pinned(pinned(lower) - pinned(upper));
    const Wide allowed = pinned(pinned(goal.epsilon) * pinned(scale));
    LibraryMode::set(direction());
    return -negatedWidth <= allowed;
  }

  bool same(Index first, Index second) override {
    for (Index left = equations_.slots() - kFirstState; left > 0; --left) {
      if (differing_ < kFirstState) differing_ = equations_.slots() - 1;
      const auto one = values_.get(first + differing_), other = values_.get(second + differing_);
      if (one.lower != other.lower || one.upper != other.upper) return false;
      --differing_;
    }
    return true;
  }

  void reset(Index first) override { values_.fill(first + kFirstState, first + equations_.slots(), start_); }

  void write(Index first, const BoundsView& bounds) override {
    for (Index slot = kFirstState; slot < equations_.slots(); ++slot) {
      values_.set(first + slot, Interval<Number>::from(bounds, slot));
    }
  }

  void read(Index first, const Index* slots, const BoundsView& bounds) const override {
    for (std::size_t index = 0; index < bounds.size; ++index) {
      const auto [lower, upper] = values_.get(first + (slots ? slots[index] : index));
      // Bounds are never negative, but a zero may have picked up a sign.
      Interval<Number>{std::abs(lower), std::abs(upper)}.into(bounds, index);
    }
  }

 protected:
  const Equations& equations_;
  Cells values_, weights_;

 private:
  const Interval<Number> start_;
  const Interval<Wide> threshold_;
  /** Where two layers last differed, and likely do again. */
  Index differing_ = 0;
};

}  // namespace pincer
