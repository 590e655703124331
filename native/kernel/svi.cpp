// The sweep of sound value iteration.
#include "packed.hpp"

namespace pincer {
namespace {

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

  Effect sweep(const Block& block) override {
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

}  // namespace

std::unique_ptr<Sweeper> makeSviSweeper(const Inputs& inputs) { return std::make_unique<SviSweeper>(inputs); }

}  // namespace pincer
