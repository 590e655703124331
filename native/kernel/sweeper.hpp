#pragma once

#include <memory>

#include "equations.hpp"
#include "rounding.hpp"

namespace pincer {

/** The cell of `auto`: (lower, −upper). */
using Pair = double __attribute__((vector_size(16)));

/** What a sweep has done. Only `auto` tells whether an update came out above the upper bound that it kept. */
struct Effect {
  bool changed = false, exceeded = false;

  void operator|=(Effect other) { changed |= other.changed, exceeded |= other.exceeded; }
};

/** Consecutive states of one component. */
struct Block {
  Index from, to;
  /** Where the component ends, and whether it is likely to be swept many times. */
  Index end;
  bool recurs;
  Frame frame;
  /** Which of the sweeper's passes this is. */
  unsigned pass;
  /** Whether the cells hold an earlier epoch, and count as [0, ceiling]. Only for a sweeper with `pairs`. */
  bool isStale;
};

/** into = keep · into + weight · other + [0, extra], for the states of two layers. Factors are (lower,
 * upper). */
struct Blend {
  Index into;
  Pair keep;
  Index other;
  Pair weight;
  double extra = 0;
};

/** The bounds of all cells and the arithmetic on them. `Run` decides what to sweep when. */
class Sweeper {
 public:
  virtual ~Sweeper() = default;

  /** The mode in which `sweep` expects to be called, and which it leaves. */
  virtual Direction direction() const { return Direction::nearest; }
  /** How often a sweep visits each state. */
  virtual unsigned passes() const { return 1; }
  /** Updates the states of the block. */
  virtual Effect sweep(const Block& block) = 0;
  /** Says that these slots will not be swept again soon. */
  virtual void release(Index /*from*/, Index /*to*/) {}
  /** The cells, if this sweeper can verify a guess. */
  virtual Pair* pairs() { return nullptr; }
  /** Only for a sweeper with `pairs`, and in its mode. */
  virtual void blend(const Blend&) {}
  /** May set the upper bounds of states to 0, where that can be proven. */
  virtual void proveZeros(Index /*from*/, Index /*to*/, const Frame&) {}

  /** The first of the cells that is wider than the tolerance, or `to`. It only steers the work. */
  virtual Index firstLoose(Index from, Index to, double tolerance, bool absolute) const = 0;
  /** True only if the cell meets the goal in exact arithmetic. */
  virtual bool meets(Index cell, const Goal& goal) const = 0;
  /** Whether two layers, given by their first cells, hold the same bounds. */
  virtual bool same(Index first, Index second) = 0;
  /** Sets the states of the layer to [0, ceiling]. */
  virtual void reset(Index first) = 0;
  /** Sets the states of the layer. */
  virtual void write(Index first, const BoundsView& bounds) = 0;
  /** Copies out the given slots of the layer, or all if `slots` is null. */
  virtual void read(Index first, const Index* slots, const BoundsView& bounds) const = 0;
};

/** What a sweeper is built from. The equations must outlive it; the rest is copied. */
struct Inputs {
  const Equations& equations;
  BoundsView weights;
  /** One entry, which encloses the goal's threshold. */
  BoundsView threshold;
};

/** `tuned` is the sweep of `auto`. */
enum class Method { tuned, svi, iii, sii, srIii, srSii };
enum class Isa { standard, x87, sse, avx512 };
enum class Precision { binary32, binary64, extended };

/** How `tuned` goes about its work. Only `fuse` has an effect on the bounds. */
struct Tuning {
  /** Whether it may use FMA and AVX2, if the CPU has them. */
  bool fuse = true, wide = true;
  unsigned threads = 1;
  /** The sweeps of a block before one thread plans it, which costs about as much as these would save. */
  Index planAfter = 12;
  /** The least work that is worth handing to another thread. */
  Index pieceBranches = 2048;
};

struct Variant {
  Method method;
  Isa isa = Isa::standard;
  Precision precision = Precision::binary64;
  Tuning tuning{};
};

bool cpuHasAvx512();

std::unique_ptr<Sweeper> makeTunedSweeper(const Tuning& tuning, const Inputs& inputs);
std::unique_ptr<Sweeper> makeSviSweeper(const Inputs& inputs);
/** These return null for a variant that this machine cannot run. */
std::unique_ptr<Sweeper> makePaperSweeper(const Variant& variant, const Inputs& inputs);

inline std::unique_ptr<Sweeper> makeSweeper(const Variant& variant, const Inputs& inputs) {
  if (variant.method != Method::tuned && variant.method != Method::svi)
    return makePaperSweeper(variant, inputs);
  if (variant.isa != Isa::standard || variant.precision != Precision::binary64) return nullptr;
  return variant.method == Method::svi ? makeSviSweeper(inputs) : makeTunedSweeper(variant.tuning, inputs);
}

}  // namespace pincer
