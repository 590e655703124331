// The `Kernel` of packages/solver/src/kernel.ts, where its operations are described.
#pragma once

#include <functional>
#include <limits>

#include "guess.hpp"
#include "series.hpp"

namespace pincer {

struct Pass {
  Index first = 0;
  double sweepsEach = std::numeric_limits<double>::infinity();
  double tolerance = 0;
  bool watch = true, guess = false;
};

enum class Stop { goal, end, limit, time };

using SweeperFactory = std::function<std::unique_ptr<Sweeper>(const Inputs&)>;

/** Walks through epochs, components, sweeps and blocks, and can stop after any block and go on later. */
class Run {
 public:
  /** Throws std::invalid_argument or std::bad_alloc, as do the other operations. */
  Run(const Equations& equations, Goal goal, const BoundsView& weights, const BoundsView& threshold,
      const SweeperFactory& factory, Trail trail = {}, Series series = {});
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  void begin(const Pass& pass);
  Stop advance(double limit, double milliseconds);
  void write(Index fromLayer, Index toLayer, const BoundsView& bounds);
  void read(Index layer, const Index* slots, const BoundsView& bounds) const;
  void readTrail(const BoundsView& bounds) const { trail_.read(bounds); }

  std::uint64_t updates() const { return updates_; }
  std::uint64_t epoch() const { return epoch_; }
  Index component() const { return component_; }

 private:
  void enter(Index component);
  void start();
  void leave();
  Index cohortEnd();
  void startSweep();
  void finishSweep();
  void selectLayer(Index layer);
  Index previousLayer() const;
  void openEpoch();
  bool nextEpoch();
  double tolerance() const;
  bool isGuessing() const;
  bool isSettled();
  bool meetsGoal();

  const Equations equations_;
  const Goal goal_;
  const std::size_t weights_;
  std::unique_ptr<Sweeper> sweeper_;
  Pass pass_;
  Guesser guesser_;
  Trail trail_;
  const Series series_;

  std::uint64_t updates_ = 0, epoch_ = 0;
  /** Branches visited, roughly, since the last look at the clock. */
  std::uint64_t work_ = 0;
  /** How many epochs in a row have repeated the one before. */
  std::uint64_t repeats_ = 0;
  Index layer_ = 0;
  /** Whether the first epoch has begun, and whether the last is over. */
  bool hasBegun_ = false, isOver_ = false;
  /** The watched slots before this one meet the goal; as bounds only tighten, they go on doing so. */
  std::size_t unmet_ = 0;

  /** The components from `component_` up to `next_` are swept as one: a cohort, if they are several. */
  Index component_ = 0, next_ = 0;
  /** The components before this one go singly. */
  Index singleUntil_ = 0;
  /** The sweeps of a cohort's members, summed, since the last component was finished. */
  std::uint64_t memberSweeps_ = 0;
  std::uint64_t sweeps_ = 0;
  /** Likewise, the slots of the component before this one are within its tolerance. */
  Index loose_ = 0;
  bool entered_ = false;
  Effect effect_;
  Block block_{};
};

}  // namespace pincer
