// The sweep of the paper's 28 variants. An arithmetic policy supplies:
//   Number, Sum          the types in which bounds are stored and sums are formed
//   Mode                 how the rounding mode is set
//   multiplyAdd<d>       weight · value + sum, rounded in the direction d once Mode is set to it
//   compiled(loop)       calls the loop, compiled for the policy's instruction set
#pragma once

#include "store.hpp"

namespace pincer {

/** One vector of lower bounds and one of upper bounds. */
template <class T>
struct SplitCells {
  using Number = T;
  std::vector<T> lower, upper;

  explicit SplitCells(std::size_t size) : lower(zeros<T>(size)), upper(zeros<T>(size)) {}
  Interval<T> get(std::size_t cell) const { return {lower[cell], upper[cell]}; }
  void set(std::size_t cell, Interval<T> value) { lower[cell] = value.lower, upper[cell] = value.upper; }
  void fill(Index from, Index to, Interval<T> value) {
    std::fill(lower.data() + from, lower.data() + to, value.lower);
    std::fill(upper.data() + from, upper.data() + to, value.upper);
  }
};

template <class Arithmetic, bool kSafe, bool kSequential>
class PaperSweeper final : public Store<SplitCells<typename Arithmetic::Number>> {
  using Number = typename Arithmetic::Number;
  using Sum = typename Arithmetic::Sum;
  using Mode = std::conditional_t<kSafe, typename Arithmetic::Mode, KeptMode>;
  static constexpr Direction kDown = kSafe ? Direction::down : Direction::nearest;
  static constexpr Direction kUp = kSafe ? Direction::up : Direction::nearest;

 public:
  using Store<SplitCells<Number>>::Store;

  unsigned passes() const override { return kSequential ? 2 : 1; }

  Effect sweep(const Block& block) override {
    const NearestOnExit<Mode> guard;
    const Equations& e = this->equations_;
    if (e.maximise) return {e.wraps ? sweepAs<true, true>(block) : sweepAs<true, false>(block)};
    return {e.wraps ? sweepAs<false, true>(block) : sweepAs<false, false>(block)};
  }

 private:
  /** One side of the problem, as plain pointers that stay in registers across the barriers. */
  struct Side {
    const Index *choiceStart, *branchStart, *source, *weight;
    const Number* weights;
    Number *values, *opposite;
  };

  Side side(const std::vector<Number>& weights, std::vector<Number>& values, std::vector<Number>& opposite) {
    const Equations& e = this->equations_;
    return {e.choiceStart.data(), e.branchStart.data(), e.source.data(), e.weight.data(),
            weights.data(),       values.data(),        opposite.data()};
  }

  /**
   * Weights and values are not negative, so the result grows with each of them and with each intermediate
   * result. If all are rounded in one direction, the result errs in that direction.
   */
  template <bool kMaximise, bool kWraps, bool kUpper>
  static bool update(const Side& side, const Frame& frame, Index slot) {
    constexpr Direction kDirection = kUpper ? kUp : kDown;
    constexpr Sum kInfinity = std::numeric_limits<Sum>::infinity();
    Sum best = kMaximise ? 0 : kInfinity;
    std::size_t choice = side.choiceStart[slot], branch = side.branchStart[choice];
    do {
      Sum sum = 0;
      const std::size_t end = side.branchStart[++choice];
      do {
        const Number value = side.values[frame.cell<kWraps>(side.source[branch])];
        sum = Arithmetic::template multiplyAdd<kDirection>(side.weights[side.weight[branch]], value, sum);
      } while (++branch < end);
      // Unsafe rounding can make a weight 0, and 0 · ∞ is no number: such a sum counts as ∞.
      if (!kSafe && __builtin_expect(std::isnan(sum), false)) sum = kInfinity;
      best = kMaximise ? std::max(best, sum) : std::min(best, sum);
    } while (choice < side.choiceStart[slot + 1]);
    // Keeping the result inside the old interval only ever tightens it, and never turns it inside out.
    const Index cell = frame.write + slot;
    const Number old = side.values[cell], opposite = side.opposite[cell];
    const Number lower = kUpper ? opposite : old, upper = kUpper ? old : opposite;
    const Number result = static_cast<Number>(best);
    const Number capped = result < upper ? result : upper;
    const Number next = capped > lower ? capped : lower;
    side.values[cell] = next;
    return next != old;
  }

  template <bool kMaximise, bool kWraps>
  bool sweepAs(const Block& given) {
    return Arithmetic::compiled([this, &given] {
      const Block block = given;
      const Side lower = side(this->weights_.lower, this->values_.lower, this->values_.upper);
      const Side upper = side(this->weights_.upper, this->values_.upper, this->values_.lower);
      bool changed = false;
      if constexpr (!kSequential) {
        for (Index slot = block.from; slot < block.to; ++slot) {
          Mode::set(kDown);
          changed |= update<kMaximise, kWraps, false>(lower, block.frame, slot);
          Mode::set(kUp);
          changed |= update<kMaximise, kWraps, true>(upper, block.frame, slot);
        }
      } else if (block.pass == 0) {
        Mode::set(kDown);
        for (Index slot = block.from; slot < block.to; ++slot) {
          changed |= update<kMaximise, kWraps, false>(lower, block.frame, slot);
        }
      } else {
        Mode::set(kUp);
        for (Index slot = block.from; slot < block.to; ++slot) {
          changed |= update<kMaximise, kWraps, true>(upper, block.frame, slot);
        }
      }
      return changed;
    });
  }
};

template <class Arithmetic>
std::unique_ptr<Sweeper> makePaperSweeper(Method method, const Inputs& inputs) {
  switch (method) {
    case Method::iii:
      return std::make_unique<PaperSweeper<Arithmetic, false, false>>(inputs);
    case Method::sii:
      return std::make_unique<PaperSweeper<Arithmetic, false, true>>(inputs);
    case Method::srIii:
      return std::make_unique<PaperSweeper<Arithmetic, true, false>>(inputs);
    case Method::srSii:
      return std::make_unique<PaperSweeper<Arithmetic, true, true>>(inputs);
    default:
      return nullptr;
  }
}

}  // namespace pincer
