#include "equations.hpp"

#include <stdexcept>

namespace pincer {
namespace {

/** Cell numbers are doubled and added in 32 bits. */
constexpr std::uint64_t kMaxCells = std::uint64_t{1} << 30;

/** Whether `isFaulty` holds for no index from `from` up to `to`. Batches of a fixed size become vector code.
 */
template <class Test>
bool noneOf(std::size_t from, std::size_t to, Test isFaulty) {
  constexpr std::size_t kBatch = 64;
  Index faults = 0;
  for (; from + kBatch <= to; from += kBatch) {
    for (std::size_t index = 0; index < kBatch; ++index) faults |= isFaulty(from + index);
  }
  for (; from < to; ++from) faults |= isFaulty(from);
  return faults == 0;
}

bool allBelow(Span<Index> indices, Index limit) {
  return noneOf(0, indices.size(), [=](std::size_t at) { return indices[at] >= limit; });
}

/** Whether the entries from `first` on rise strictly, up to `last`. */
bool risesTo(Span<Index> starts, std::size_t first, std::size_t last) {
  return starts.size() > first && starts[starts.size() - 1] == last &&
         noneOf(first + 1, starts.size(), [=](std::size_t at) { return starts[at - 1] >= starts[at]; });
}

}  // namespace

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

const char* faultInMatrix(const Matrix<Span>& m, std::size_t weights) {
  if (!risesTo(m.branchStart, 0, m.source.size())) return "branchStart is malformed";
  if (!risesTo(m.choiceStart, kFirstState, m.branchStart.size() - 1)) return "choiceStart is malformed";
  if (m.componentStart.size() != m.cyclic.size() + 1 || m.componentStart[0] != kFirstState ||
      !risesTo(m.componentStart, 0, m.slots()))
    return "componentStart is malformed";
  if (m.weight.size() != m.source.size() || weights > kMaxCells ||
      !allBelow(m.weight, static_cast<Index>(weights)))
    return "a weight is out of range";
  return nullptr;
}

void checkIndices(const Equations& e, std::size_t weights, const Goal& goal) {
  const char* fault = faultInMatrix(e, weights);
  require(!fault, fault);
  require(e.layers > 0 && e.choiceStart.size() <= kMaxCells / (std::uint64_t{e.layers} + e.sums),
          "the layers do not fit");
  require(e.lag < e.layers && e.reach < e.layers, "a cost exceeds the layers");
  require(allBelow(e.source, e.sources()), "a target is out of range");
  require(allBelow(goal.watched, e.slots()), "a watched slot is out of range");
}

}  // namespace pincer
