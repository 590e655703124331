// What the sweeps of `auto` and of sound value iteration share: pairs (lower, −upper) under rounding down.
#pragma once

#include "pair.hpp"

namespace pincer {

/** The equations as plain pointers, which stay in registers. */
template <class Arithmetic, bool kWraps>
struct Rows {
  const Index *choiceStart, *branchStart, *source, *weight;
  /** Unless sources wrap, `values` starts at the layer that they count from. */
  const Pair *weights, *values;
  Frame frame;

  Pair value(Index from) const { return values[kWraps ? frame.cell<true>(from) : from]; }

  /**
   * (lower weight, upper weight) · (lower, −upper), summed. Every operation rounds down, which lowers the
   * first lane and raises the magnitude of the second. An upper weight is never 0, so 0 · ∞ does not arise.
   */
  Pair sum(Index choice) const {
    const Index first = branchStart[choice];
    return sumFrom(first + 1, choice, weights[weight[first]] * value(source[first]));
  }

  /** Adds the choice's branches from this one on. */
  Pair sumFrom(Index branch, Index choice, Pair total) const {
    for (const Index end = branchStart[choice + 1]; branch < end; ++branch) {
      total = Arithmetic::multiplyAdd(weights[weight[branch]], value(source[branch]), total);
    }
    return total;
  }
};

class PackedSweeper : public Store<PackedCells> {
 public:
  explicit PackedSweeper(const Inputs& inputs) : Store(inputs) {
    // The sign of the upper bound is carried by the values alone.
    for (Pair& weight : weights_.pairs) weight[1] = -weight[1];
  }

  Direction direction() const override { return Direction::down; }

 protected:
  template <class Arithmetic, bool kWraps>
  Rows<Arithmetic, kWraps> rowsOf(const Frame& frame) const {
    const Equations& e = equations_;
    return {e.choiceStart.data(),
            e.branchStart.data(),
            e.source.data(),
            e.weight.data(),
            weights_.pairs.data(),
            values_.pairs.data() + (kWraps ? 0 : frame.read),
            frame};
  }
};

}  // namespace pincer
