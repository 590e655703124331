// The sweeps of `auto` and of sound value iteration, on pairs (lower, −upper) under rounding down.
#include "pair.hpp"

namespace pincer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/** The equations as plain pointers, which stay in registers. */
template <class Arithmetic, bool kWraps>
struct Rows {
  const Index *choiceStart, *branchStart, *source, *weight;
  const Pair *weights, *values;
  Frame frame;

  Pair value(Index from) const { return values[frame.cell<kWraps>(from)]; }

  /**
   * (lower weight, upper weight) · (lower, −upper), summed. Every operation rounds down, which lowers the
   * first lane and raises the magnitude of the second. An upper weight is never 0, so 0 · ∞ does not arise.
   */
  Pair sum(Index choice) const {
    Index branch = branchStart[choice];
    Pair total = weights[weight[branch]] * value(source[branch]);
    for (const Index end = branchStart[choice + 1]; ++branch < end;) {
      total = Arithmetic::multiplyAdd(weights[weight[branch]], value(source[branch]), total);
    }
    return total;
  }

  /** The same for `width` pairs of source and weight in a plan. */
  Pair sum(const Index* words, Index width) const {
    Pair total = weights[words[1]] * value(words[0]);
    for (Index branch = 1; branch < width; ++branch) {
      total = Arithmetic::multiplyAdd(weights[words[2 * branch + 1]], value(words[2 * branch]), total);
    }
    return total;
  }
};

/** The best of some pairs. The second lane is negated, so it wants the other extreme than the first. */
template <bool kMaximise>
struct Optimum {
  Pair high{-kInfinity, -kInfinity}, low{kInfinity, kInfinity};

  void offer(Pair pair) { high = greater(high, pair), low = lesser(low, pair); }
  Pair best() const { return kMaximise ? Pair{high[0], low[1]} : Pair{low[0], high[1]}; }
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
            values_.pairs.data(),
            frame};
  }
};

template <class Arithmetic, bool kMaximise, bool kWraps>
class TunedSweeper final : public PackedSweeper {
 public:
  using PackedSweeper::PackedSweeper;

  Pair* pairs() override { return values_.pairs.data(); }

  Effect sweep(Block& block) override {
    return Arithmetic::compiled([this, &block] {
      Updater updater{
          rowsOf<Arithmetic, kWraps>(block.frame), values_.pairs.data() + block.frame.write, {}, {}};
      if (block.plan) {
        block.plan = updater.follow(block.plan, block.to - block.from);
      } else {
        for (Index slot = block.from, to = block.to; slot < to; ++slot) updater.update(slot);
      }
      return Effect{(updater.changed[0] | updater.changed[1]) != 0, updater.looser[1] != 0};
    });
  }

  /**
   * If the states with a lower bound of 0 lead only to each other and to proven zeros (by every choice under
   * max, by some choice under min), then 0 solves their equations, and the solution is unique.
   */
  void proveZeros(Index from, Index to, const Frame& frame) override {
    const Equations& e = equations_;
    const auto isZero = [&](Index source) {
      const std::size_t cell = frame.cell<kWraps>(source);
      const bool inside = cell >= frame.write + from && cell < frame.write + to;
      return values_.pairs[cell][inside ? 0 : 1] == 0;
    };
    Pair* const layer = values_.pairs.data() + frame.write;
    for (Index slot = from; slot < to; ++slot) {
      if (layer[slot][0] != 0) continue;
      Index zeroChoices = 0;
      for (Index choice = e.choiceStart[slot]; choice < e.choiceStart[slot + 1]; ++choice) {
        const Index* sources = e.source.data();
        zeroChoices +=
            std::all_of(sources + e.branchStart[choice], sources + e.branchStart[choice + 1], isZero);
      }
      if (zeroChoices < (kMaximise ? e.choiceStart[slot + 1] - e.choiceStart[slot] : 1)) return;
    }
    for (Index slot = from; slot < to; ++slot) {
      if (layer[slot][0] == 0) layer[slot] = Pair{0, 0};
    }
  }

 private:
  struct Updater {
    const Rows<Arithmetic, kWraps> rows;
    Pair* const layer;
    PairMask changed, looser;

    /** In both lanes, greater is tighter. */
    void tighten(Index slot, Pair result) {
      const Pair old = layer[slot];
      changed |= result > old;
      looser |= result < old;
      layer[slot] = greater(result, old);
    }

    void update(Index slot) {
      Index choice = rows.choiceStart[slot];
      const Pair first = rows.sum(choice);
      Optimum<kMaximise> optimum{first, first};
      for (const Index end = rows.choiceStart[slot + 1]; ++choice < end;) optimum.offer(rows.sum(choice));
      tighten(slot, optimum.best());
    }

    /** States of one shape. Where the counts are constants, the loops over them unroll. */
    const Index* group(const Index* words, Index states, Index sure, Index mixed, Index width) {
      for (; states > 0; --states) {
        const Index slot = *words++;
        Optimum<kMaximise> optimum;
        for (Index choice = 0; choice < sure; ++choice) optimum.offer(rows.value(*words++));
        for (Index choice = 0; choice < mixed; ++choice, words += 2 * width)
          optimum.offer(rows.sum(words, width));
        tighten(slot, optimum.best());
      }
      return words;
    }

    /** States with one choice, which need no optimum. */
    const Index* chain(const Index* words, Index states, Index width) {
      for (; states > 0; --states, words += 1 + 2 * width) tighten(words[0], rows.sum(words + 1, width));
      return words;
    }

    const Index* follow(const Index* words, Index remaining) {
      while (remaining > 0) {
        const Index states = words[0], sure = words[1], mixed = words[2], width = words[3];
        words += 4;
        remaining -= states;
        if (sure == 0 && mixed == 0) {
          for (Index index = 0; index < states; ++index) update(*words++);
        } else if (sure == 0 && mixed == 1) {
          words = width == 2 ? chain(words, states, 2) : chain(words, states, width);
        } else if (mixed == 0) {
          words = group(words, states, sure, 0, 0);
        } else {
          words =
              width == 2 ? group(words, states, sure, mixed, 2) : group(words, states, sure, mixed, width);
        }
      }
      return words;
    }
  };
};

/**
 * Layer 0 holds what is gained and layer 1 the probability to stay, such that on each side
 * gained + stay · (the extreme value of all states) bounds the value. See packages/solver/src/svi.ts.
 */
class SviSweeper final : public PackedSweeper {
 public:
  explicit SviSweeper(const Inputs& inputs) : PackedSweeper(inputs) {
    require(equations_.layers == 2 && equations_.epochs == 0 && !equations_.wraps, "svi needs two layers");
    const Index slots = equations_.slots();
    values_.fill(kFirstState, slots + kFirstState, {0, 0});
    values_.fill(slots + kFirstState, 2 * slots, {1, 1});
  }

  Index firstLoose(Index from, Index, double, bool) const override { return from; }

  Effect sweep(Block& block) override {
    const Index slots = equations_.slots();
    const auto gains = rowsOf<Unfused, false>({0, 0, 0}), stays = rowsOf<Unfused, false>({slots, 0, 0});
    // One choice suffices to bound a maximum from below or a minimum from above: take the one that gains
    // best. The other lane must hold for all choices, so it takes the worst gain and the worst stay.
    const int one = equations_.maximise ? 0 : 1, all = 1 - one;
    PairMask changed{};
    for (Index slot = block.from; slot < block.to; ++slot) {
      Index choice = gains.choiceStart[slot];
      Pair gained = gains.sum(choice), stay = stays.sum(choice);
      while (++choice < gains.choiceStart[slot + 1]) {
        const Pair otherGained = gains.sum(choice), otherStay = stays.sum(choice);
        if (otherGained[one] > gained[one] ||
            (otherGained[one] == gained[one] && otherStay[one] > stay[one])) {
          gained[one] = otherGained[one];
          stay[one] = otherStay[one];
        }
        gained[all] = lesser(gained, otherGained)[all];
        stay[all] = lesser(stay, otherStay)[all];
      }
      changed |= (gained != values_.pairs[slot]) | (stay != values_.pairs[slots + slot]);
      values_.pairs[slot] = gained;
      values_.pairs[slots + slot] = stay;
    }
    return {(changed[0] | changed[1]) != 0};
  }
};

template <class Arithmetic, bool kMaximise>
std::unique_ptr<Sweeper> makeTuned(const Inputs& inputs) {
  if (inputs.equations.wraps) return std::make_unique<TunedSweeper<Arithmetic, kMaximise, true>>(inputs);
  return std::make_unique<TunedSweeper<Arithmetic, kMaximise, false>>(inputs);
}

template <class Arithmetic>
std::unique_ptr<Sweeper> makeTuned(const Inputs& inputs) {
  return inputs.equations.maximise ? makeTuned<Arithmetic, true>(inputs)
                                   : makeTuned<Arithmetic, false>(inputs);
}

}  // namespace

std::unique_ptr<Sweeper> makePackedSweeper(const Variant& variant, const Inputs& inputs) {
  if (variant.isa != Isa::standard || variant.precision != Precision::binary64) return nullptr;
  if (variant.method == Method::svi) return std::make_unique<SviSweeper>(inputs);
  return variant.fuse && Fused::available() ? makeTuned<Fused>(inputs) : makeTuned<Unfused>(inputs);
}

}  // namespace pincer
