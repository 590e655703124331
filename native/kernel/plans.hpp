#pragma once

#include <map>

#include "plan.hpp"
#include "sweeper.hpp"
#include "team.hpp"

namespace pincer {

/** Plans the blocks that are swept again and again, and keeps their plans. A lack of memory only costs time.
 */
class Plans {
 public:
  Plans(const Equations& equations, const Tuning& tuning, Team& team)
      : equations_(equations), tuning_(tuning), team_(team) {}

  /** Counts a sweep of the block, and returns the plan for it, if any. */
  const Plan* visit(const Block& block) {
    if (!block.recurs || block.to - block.from < kLeastStates) return nullptr;
    Entry& entry = entries_[{block.from, block.to}];
    if (!entry.isMade && ++entry.visits > patience(block)) makeFrom(block);
    return entry.plan.words.empty() ? nullptr : &entry.plan;
  }

  void release(Index from, Index to) {
    entries_.erase(entries_.lower_bound({from, 0}), entries_.lower_bound({to, 0}));
  }

 private:
  /** The branch predictor learns a smaller block by heart. */
  static constexpr Index kLeastStates = 64;
  /** A smaller block fills few bundles, and so takes longer to repay its plan. */
  static constexpr Index kFewStates = 1024;

  using Slots = std::pair<Index, Index>;
  struct Entry {
    std::uint64_t visits = 0;
    bool isMade = false;
    Plan plan;
  };

  /** The sweeps of the block before it is planned. */
  std::uint64_t patience(const Block& block) const {
    const std::uint64_t usual = tuning_.planAfter;
    if (block.to - block.from < kFewStates) return 4 * usual;
    // A series never stops early, so it is known beforehand whether a plan will pay.
    if (equations_.sums && equations_.epochs > usual) return 0;
    // Threads share the planning of a large component, and can share its sweeps only by a plan.
    return tuning_.threads > 1 && block.end - block.from > kBlockStates ? usual / 4 : usual;
  }

  /** The blocks that follow in the component are due as well, so each thread takes one. */
  void makeFrom(const Block& block) {
    std::vector<std::pair<Slots, Entry*>> due;
    for (Index from = block.from; from < block.end && due.size() < team_.size(); from += kBlockStates) {
      const Slots slots{from, std::min(block.end, from + kBlockStates)};
      due.emplace_back(slots, &entries_[slots]);
    }
    team_.forEach(static_cast<unsigned>(due.size()), [&](unsigned index) {
      const auto [slots, entry] = due[index];
      entry->isMade = true;
      try {
        entry->plan = makePlan(equations_, slots.first, slots.second, tuning_.threads, tuning_.pieceBranches);
      } catch (const std::bad_alloc&) {
        // The block is swept without one.
      }
    });
  }

  const Equations& equations_;
  const Tuning tuning_;
  Team& team_;
  std::map<Slots, Entry> entries_;
};

}  // namespace pincer
