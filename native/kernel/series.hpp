// What is kept of the epochs as they pass. packages/solver/src/kernel.ts says what each field means.
#pragma once

#include "sweeper.hpp"

namespace pincer {

/** The bounds of some slots in the last of every so many epochs. */
class Trail {
 public:
  Trail() = default;
  Trail(std::vector<Index> slots, std::uint64_t every) : slots_(std::move(slots)), every_(every) {}

  /** Throws std::invalid_argument unless it fits the equations. */
  void prepare(const Equations& equations);
  /** To be called once for each finished epoch, with the first cell of its layer. */
  void note(const Sweeper& sweeper, std::uint64_t epoch, Index layer);
  void read(const BoundsView& into) const;

  std::size_t width() const { return slots_.size(); }

 private:
  std::vector<Index> slots_;
  std::uint64_t every_ = 1;
  std::vector<double> lower_, upper_;
};

/** Forms the sums of a series in the layer after the ring. Layers are given by their first cells. */
class Series {
 public:
  Series() = default;
  /** `carries` may be empty. */
  Series(const BoundsView& weights, const BoundsView& carries, double rest);

  bool exists() const { return !weights_.empty(); }
  /** To be called before each epoch with the layer of the one before it, which it may change. */
  void open(Sweeper& sweeper, std::uint64_t epoch, Index latest, Index sum) const;
  /** Completes a sum, with its last epoch. */
  void close(Sweeper& sweeper, Index latest, Index sum) const;

 private:
  std::vector<Pair> weights_, carries_;
  double rest_ = 0;
};

}  // namespace pincer
