#include "screen.hpp"

namespace pincer {
namespace {

constexpr double kSumSlack = 1e-6, kGreatestProbability = 0x1p64;

}  // namespace

bool screenRows(const Matrix<Span>& given, Span<Index> cost, const BoundsView& weights, std::uint8_t* used) {
  const Matrix<Span> m = given;
  if (faultInMatrix(m, weights.size) || (cost.size() > 0 && cost.size() != m.source.size())) return false;
  const double *const lower = weights.lower, *const upper = weights.upper;
  bool isValid = true;
  Index choice = m.choiceStart[kFirstState], branch = m.branchStart[choice];
  for (Index component = 0, slot = kFirstState; component < m.components(); ++component) {
    for (const Index end = m.componentStart[component + 1]; slot < end; ++slot) {
      const Index solved = m.cyclic[component] ? end : slot, lastChoice = m.choiceStart[slot + 1];
      do {
        double least = 0, most = 0;
        const Index lastBranch = m.branchStart[++choice];
        do {
          const Index target = m.source[branch], number = m.weight[branch];
          const bool costs = cost.size() > 0 && cost[branch] > 0;
          isValid &= costs ? target >= kFirstState && target < m.slots() : target < solved;
          used[number] = 1;
          if (target != kReward) least += lower[number], most += upper[number];
        } while (++branch < lastBranch);
        isValid &= (least <= 1 + kSumSlack) & (most >= 1 - kSumSlack) & (most <= kGreatestProbability);
      } while (choice < lastChoice);
    }
  }
  for (std::size_t number = 0; number < weights.size; ++number)
    isValid &= !used[number] || lower[number] >= 0;
  return isValid;
}

}  // namespace pincer
