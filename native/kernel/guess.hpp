// Upper bounds for a cyclic component from its lower bounds. docs/soundness.md has the proof.
#pragma once

#include <vector>

#include "sweeper.hpp"

namespace pincer {

/**
 * Follows the sweeps of one component. Once its lower bounds seem much closer to the solution than its upper
 * bounds, it sets the upper bounds aside and puts a guess in their cells. The guess is a bound as soon as a
 * whole sweep would raise it nowhere. Until then it is open, and nothing but that component's sweep may read
 * the cells.
 */
class Guesser {
 public:
  /** Turns to the component of these slots, or goes on with it if it was suspended there. */
  void attend(Pair* cells, Index from, Index to, double tolerance, bool absolute);
  /** Puts the proven bounds back in the cells, and keeps an open guess for `attend`. */
  void suspend();
  /** To be called after each sweep. False if more sweeps are of no use. */
  bool afterSweep(Effect effect);

  bool isOpen() const { return isOpen_ && isAttending_; }
  /** Whether the cell of this slot holds a guess, and if so, its proven upper bound. */
  bool covers(Index slot) const { return isOpen() && slot >= from_ && slot < to_; }
  double provenUpper(Index slot) const { return aside_[slot - from_]; }

 private:
  /** The greatest rise of a lower bound since the last look, and the greatest width, both as the goal counts.
   */
  struct Look {
    double rise = 0, width = 0;
    bool isUnbounded = false;
  };

  void judge(Effect effect);
  bool consider(bool isStalled);
  Look look();
  void open(double margin);
  void close(bool isVerified);
  void exchange();

  Pair* cells_ = nullptr;
  Index from_ = 0, to_ = 0;
  double tolerance_ = 0;
  bool absolute_ = false, isOpen_ = false, isAttending_ = false;
  /** While a guess is open, the upper bounds that the cells do not hold. Otherwise the last look's lower
   * bounds. */
  std::vector<double> aside_;

  struct Course {
    std::uint64_t sweeps = 0, nextLook = 2, opened = 0;
    /** The sweep of the last look, or 0 if `aside_` holds none. */
    std::uint64_t lastLook = 0;
    /** The rise in a sweep that the last look found, or 0 if it is unknown. */
    double pace = 0;
    /** The least relative margin, which leaves room for rounding. */
    double least = 0x1p-44;
    bool isUnbounded = false;
  } course_;
};

}  // namespace pincer
