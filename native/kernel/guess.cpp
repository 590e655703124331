// Only `judge` bears on soundness: any vector will do as a guess, and the rest only steers the work.
#include "guess.hpp"

#include <limits>

#include "array.hpp"

namespace pincer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
/** A guess lies this many estimated errors above the lower bounds. */
constexpr double kCaution = 3;
/** By how much a guess must beat the proven width: one that settles the component, and any other. */
constexpr double kFinalGain = 8, kGain = 256;
/** Once nothing moves, only a bolder guess can succeed: by this factor each time, up to this margin. */
constexpr double kBolder = 32, kBoldest = 1024;
/** Covers values that are too small for a lower bound above 0. */
constexpr double kLeastGuess = 0x1p-1000;
/** A guess gets as many sweeps as went before it, and at least these. */
constexpr std::uint64_t kLeastTrial = 16;
/** Finite upper bounds get these sweeps to themselves, in which most converge sooner than a guess is
 * verified. */
constexpr std::uint64_t kHeadStart = 32;

/** A look is a pass over the cells, so looks grow rarer, and are rarer where sweeps alone would get there. */
std::uint64_t gapAfter(std::uint64_t sweeps, bool isUnbounded) { return (isUnbounded ? 1 : 4) + sweeps / 16; }

}  // namespace

void Guesser::attend(Pair* cells, Index from, Index to, double tolerance, bool absolute) {
  if (from != from_ || to != to_ || tolerance != tolerance_) course_ = {}, isOpen_ = false;
  cells_ = cells, from_ = from, to_ = to, tolerance_ = tolerance, absolute_ = absolute;
  isAttending_ = true;
  if (isOpen_) exchange();
}

void Guesser::suspend() {
  if (isOpen()) exchange();
  isAttending_ = false;
}

bool Guesser::afterSweep(Effect effect) {
  ++course_.sweeps;
  if (isOpen_) {
    judge(effect);
  } else if (!effect.changed) {
    return consider(true);
  } else if (course_.sweeps >= course_.nextLook) {
    consider(false);
  }
  return true;
}

/**
 * If no update of a sweep came out above the guess, each state is at least the update of a vector that has
 * only fallen since. So the equations do not raise the guess, which thus lies above their solution.
 */
void Guesser::judge(Effect effect) {
  Course& c = course_;
  const std::uint64_t spent = c.sweeps - c.opened;
  bool isOver = !effect.exceeded || !effect.changed || spent >= std::max(kLeastTrial, c.opened);
  if (!isOver && c.sweeps >= c.nextLook) {
    c.nextLook = c.sweeps + gapAfter(spent, c.isUnbounded);
    isOver = std::any_of(cells_ + from_, cells_ + to_, [](Pair cell) { return cell[0] > -cell[1]; });
  }
  if (!isOver) return;
  close(!effect.exceeded);
  // Proven upper bounds stand still during a trial, so after a failure they get twice as many sweeps.
  c.nextLook = c.sweeps + 1 + (effect.exceeded && !c.isUnbounded ? 2 * spent : 0);
}

/** Opens a guess if that promises a gain, and says whether it has. */
bool Guesser::consider(bool isStalled) {
  Course& c = course_;
  const auto [rise, width, isUnbounded] = look();
  const double pace = c.lastLook > 0 ? rise / static_cast<double>(c.sweeps - c.lastLook) : 0;
  // What is left of a geometric series whose last two terms are these.
  const double error = isStalled || (c.lastLook > 0 && rise == 0) ? 0
                       : pace < c.pace                            ? rise * pace / (c.pace - pace)
                                                                  : kInfinity;
  c.pace = pace, c.lastLook = c.sweeps, c.isUnbounded = isUnbounded;
  c.nextLook = std::max(c.sweeps + gapAfter(c.sweeps, isUnbounded), isUnbounded ? 0 : kHeadStart);

  const double margin = std::max({kCaution * error, tolerance_, c.least});
  const bool gains = isUnbounded ? margin < kInfinity
                                 : !isStalled && margin * (margin == tolerance_ ? kFinalGain : kGain) < width;
  if (!gains || c.least > kBoldest) return false;
  open(margin);
  if (error == 0) c.least *= kBolder;
  return true;
}

Guesser::Look Guesser::look() {
  if (aside_.size() < to_ - from_) aside_ = zeros<double>(to_ - from_);
  Look found;
  for (Index slot = from_; slot < to_; ++slot) {
    const double lower = cells_[slot][0], upper = -cells_[slot][1], scale = absolute_ ? 1 : lower;
    const double rise = lower - aside_[slot - from_];
    aside_[slot - from_] = lower;
    found.isUnbounded |= upper == kInfinity;
    if (rise > found.rise * scale) found.rise = rise / scale;
    if (upper - lower > found.width * scale && scale > 0) found.width = (upper - lower) / scale;
  }
  return found;
}

void Guesser::open(double margin) {
  for (Index slot = from_; slot < to_; ++slot) {
    const double lower = cells_[slot][0], upper = -cells_[slot][1];
    const double room = std::max(margin * (absolute_ ? 1 : lower), course_.least * lower);
    aside_[slot - from_] = upper;
    if (upper > 0) cells_[slot][1] = -(lower + room + kLeastGuess);
  }
  isOpen_ = true;
  course_.opened = course_.sweeps;
}

void Guesser::close(bool isVerified) {
  for (Index slot = from_; slot < to_; ++slot) {
    const double proven = aside_[slot - from_];
    cells_[slot][1] = -(isVerified ? std::min(proven, -cells_[slot][1]) : proven);
  }
  isOpen_ = false;
  course_.lastLook = 0, course_.pace = 0;
}

void Guesser::exchange() {
  for (Index slot = from_; slot < to_; ++slot) {
    const double upper = -cells_[slot][1];
    cells_[slot][1] = -aside_[slot - from_];
    aside_[slot - from_] = upper;
  }
}

}  // namespace pincer
