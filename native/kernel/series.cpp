#include "series.hpp"

namespace pincer {
namespace {

constexpr Pair kNothing{0, 0}, kAll{1, 1};
constexpr std::uint64_t kMostEntries = std::uint64_t{1} << 30;

std::vector<Pair> pairsOf(const BoundsView& bounds) {
  std::vector<Pair> pairs(bounds.size);
  for (std::size_t at = 0; at < bounds.size; ++at) pairs[at] = Pair{bounds.lower[at], bounds.upper[at]};
  return pairs;
}

}  // namespace

void Trail::prepare(const Equations& e) {
  if (slots_.empty()) return;
  require(std::all_of(slots_.begin(), slots_.end(), [&](Index slot) { return slot < e.slots(); }),
          "a slot of the trail is out of range");
  require(every_ > 0 && e.epochs / every_ <= kMostEntries / slots_.size(), "the trail does not fit");
  lower_.resize(e.epochs / every_ * slots_.size());
  upper_.resize(lower_.size());
}

void Trail::note(const Sweeper& sweeper, std::uint64_t epoch, Index layer) {
  if (lower_.empty() || (epoch + 1) % every_ > 0) return;
  const std::size_t first = epoch / every_ * slots_.size();
  sweeper.read(layer, slots_.data(), {slots_.size(), &lower_[first], &upper_[first]});
}

void Trail::read(const BoundsView& into) const {
  require(into.size <= lower_.size(), "the trail is not that long");
  std::copy_n(lower_.begin(), into.size, into.lower);
  std::copy_n(upper_.begin(), into.size, into.upper);
}

Series::Series(const BoundsView& weights, const BoundsView& carries, double rest)
    : weights_(pairsOf(weights)), carries_(pairsOf(carries)), rest_(rest) {
  require(weights.size >= 2 && (carries.size == 0 || carries.size + 1 == weights.size),
          "the series is malformed");
}

// While a nested sum is formed, its layer holds the x that each bracket adds.
void Series::open(Sweeper& sweeper, std::uint64_t epoch, Index latest, Index sum) const {
  const std::size_t length = weights_.size() - 1, done = epoch % length;
  if (done == 0 && epoch > 0) {
    close(sweeper, latest, sum);
    sweeper.blend({latest, kNothing, sum, kAll});
  }
  if (carries_.empty()) {
    if (done == 0 || weights_[done][1] > 0)
      sweeper.blend({sum, done == 0 ? kNothing : kAll, latest, weights_[done]});
    return;
  }
  if (epoch == 0) sweeper.blend({sum, kNothing, latest, kAll});
  const std::size_t term = length - done;
  sweeper.blend({latest, done == 0 ? kNothing : carries_[term], sum, weights_[term]});
}

void Series::close(Sweeper& sweeper, Index latest, Index sum) const {
  sweeper.blend(carries_.empty() ? Blend{sum, kAll, latest, weights_.back(), rest_}
                                 : Blend{sum, weights_[0], latest, carries_[0], rest_});
}

}  // namespace pincer
