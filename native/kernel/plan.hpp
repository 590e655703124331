// A second layout of a block, in which `auto` sweeps several states at once. It changes no bit of any bound.
#pragma once

#include "equations.hpp"

namespace pincer {

/** The states of a bundle. */
constexpr Index kLanes = 8;

/** How the states of a group are stored. */
enum Kind : Index {
  /** Single states, to be updated from the equations. */
  kLone,
  /** Bundles whose states differ in their weights. */
  kMixed,
  /** Bundles whose states all have the weights in the header. */
  kUniform,
};

/**
 * A state's level is above that of every earlier state of the block that it reads or that reads it. So the
 * states of a level can be updated in any order or at once, and level by level each reads what it would read
 * in slot order.
 *
 * A level is cut into pieces, and a piece is a series of groups:
 *
 *     lone    = kLone, count, slot × count
 *     mixed   = kMixed, count, shape, (slots, (weights, sources) for each branch) × count
 *     uniform = kUniform, count, shape, weight for each branch, (slots, sources for each branch) × count
 *     shape   = choices, form × choices
 *
 * `slots`, `weights` and `sources` have a word for each lane; a short bundle repeats its last state. A form
 * is twice the branches of a choice. If there are several and the last is a reward, that one has no sources
 * and counts 1 and not 2. The slots, sources and weights of bundles are doubled, which makes them indices of
 * doubles.
 */
struct Plan {
  std::vector<Index> words;
  /** Piece p is the words from `pieceStart[p]` up to `pieceStart[p + 1]`. */
  std::vector<std::size_t> pieceStart;
  /** Likewise the pieces of each step. Those of one step can be swept at once; a single one may span levels.
   */
  std::vector<Index> stepStart;
};

/** Cuts levels so that `threads` can share them, with `pieceBranches` or more for each. Empty if no plan
 * would pay. */
Plan makePlan(const Equations& equations, Index from, Index to, unsigned threads, Index pieceBranches);

}  // namespace pincer
