#include "run.hpp"

#include <chrono>
#include <cmath>
#include <utility>

#include "array.hpp"

namespace pincer {
namespace {

/** The branches to visit between two looks at the clock. */
constexpr std::uint64_t kClockWork = 1 << 15;
/** What visiting a component or a block costs, in branches. */
constexpr std::uint64_t kVisitWork = 8;
/** The size of problem from which there are cohorts, the most members, and the sweeps before one is broken
 * up. */
constexpr struct { Index leastBranches = 1 << 15, members = 64, memberSweeps = 1 << 14; } kCohort;

}  // namespace

Run::Run(const Equations& equations, Goal goal, const BoundsView& weights, const BoundsView& threshold,
         const SweeperFactory& factory, Trail trail, Series series)
    : equations_(equations),
      goal_(std::move(goal)),
      weights_(weights.size),
      trail_(std::move(trail)),
      series_(std::move(series)) {
  checkIndices(equations_, weights_, goal_);
  trail_.prepare(equations_);
  require(threshold.size == 1, "there must be one threshold");
  const Environment environment(Direction::nearest);
  sweeper_ = factory({equations_, weights, threshold});
  require(sweeper_ != nullptr, "this machine cannot run the variant");
  require(series_.exists() == equations_.sums && (!equations_.sums || sweeper_->pairs()),
          "this run cannot sum a series");
  // Without a cycle, each state is written once in an epoch, and is not read before.
  block_.isStale =
      equations_.epochs > 0 && sweeper_->pairs() &&
      std::count(equations_.cyclic.begin(), equations_.cyclic.end(), 0) == equations_.components();
  selectLayer(0);
  enter(0);
}

void Run::begin(const Pass& pass) {
  require(pass.first <= equations_.components(), "there is no such component");
  require(!pass.guess || (sweeper_->pairs() && equations_.epochs == 0), "this run cannot guess");
  pass_ = pass;
  enter(pass.first);
}

void Run::write(Index fromLayer, Index toLayer, const BoundsView& bounds) {
  require(toLayer <= equations_.layers && bounds.size == equations_.slots(), "the bounds do not fit");
  const Environment environment(Direction::nearest);
  guesser_ = {};
  for (Index layer = fromLayer; layer < toLayer; ++layer) sweeper_->write(layer * equations_.slots(), bounds);
  unmet_ = 0;
  enter(component_);
}

void Run::read(Index layer, const Index* slots, const BoundsView& bounds) const {
  const auto exists = [this](Index slot) { return slot < equations_.slots(); };
  require(layer < equations_.allLayers(), "there is no such layer");
  require(slots ? std::all_of(slots, slots + bounds.size, exists) : bounds.size == equations_.slots(),
          "there is no such slot");
  for (double* side : {bounds.lower, bounds.upper}) askForHugePages(side, bounds.size);
  const Environment environment(Direction::nearest);
  sweeper_->read(layer * equations_.slots(), slots, bounds);
  if (!guesser_.isOpen()) return;
  for (std::size_t index = 0; index < bounds.size; ++index) {
    const Index slot = slots ? slots[index] : static_cast<Index>(index);
    if (guesser_.covers(slot)) bounds.upper[index] = std::abs(guesser_.provenUpper(slot));
  }
}

Stop Run::advance(double limit, double milliseconds) {
  const Environment environment(sweeper_->direction());
  const auto started = std::chrono::steady_clock::now();
  const Equations& e = equations_;
  const unsigned passes = sweeper_->passes();
  const bool watch = pass_.watch && e.epochs == 0;
  // The goal is tested between sweeps only, so that it does not matter where the clock ends a slice.
  const bool isMidSweep = entered_ && (block_.pass > 0 || block_.from > e.componentStart[component_]);
  if (watch && !isMidSweep && meetsGoal()) return Stop::goal;
  if (!std::exchange(hasBegun_, true)) openEpoch();

  for (work_ = 0;; work_ += kVisitWork) {
    if (component_ == e.components() && !nextEpoch())
      return pass_.watch && meetsGoal() ? Stop::goal : Stop::end;
    if (work_ >= kClockWork) {
      work_ = 0;
      const std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - started;
      if (spent.count() >= milliseconds) return Stop::time;
    }
    if (!entered_) {
      if (e.epochs == 0 && isSettled()) {
        leave();
        continue;
      }
      start();
    }

    const Index end = block_.end;
    block_.to = std::min(end, block_.from + kBlockStates);
    const Index states = block_.to - block_.from;
    if (static_cast<double>(updates_ + states) > limit) return Stop::limit;
    effect_ |= sweeper_->sweep(block_);
    work_ += e.branchStart[e.choiceStart[block_.to]] - e.branchStart[e.choiceStart[block_.from]];
    if (block_.pass + 1 == passes) updates_ += states;
    block_.from = block_.to;
    if (block_.to < end) continue;

    if (++block_.pass < passes) {
      block_.from = e.componentStart[component_];
    } else {
      finishSweep();
      if (watch && meetsGoal()) return Stop::goal;
    }
  }
}

void Run::enter(Index component) {
  guesser_.suspend();
  component_ = component, next_ = component + 1;
  loose_ = equations_.componentStart[component];
  sweeps_ = 0;
  entered_ = false;
}

void Run::start() {
  const Equations& e = equations_;
  entered_ = true;
  if (isGuessing()) next_ = cohortEnd();
  block_.end = e.componentStart[next_];
  block_.recurs = e.epochs > 0 || e.cyclic[component_];
  if (isGuessing())
    guesser_.attend(sweeper_->pairs(), e.componentStart[component_], block_.end, tolerance(), goal_.absolute);
  startSweep();
}

void Run::leave() {
  if (isGuessing()) {
    sweeper_->release(equations_.componentStart[component_], equations_.componentStart[next_]);
    memberSweeps_ = 0;
  }
  enter(next_);
}

/**
 * Neighbouring cyclic components of like size that do not read each other are swept together, so that vectors
 * and threads find states to take at once. Their equations are a system like that of one component.
 */
Index Run::cohortEnd() {
  const Equations& e = equations_;
  Index end = component_ + 1;
  if (component_ < singleUntil_ || e.source.size() < kCohort.leastBranches) return end;
  const Index from = e.componentStart[component_], size = e.componentStart[end] - from;
  for (; end < e.components() && e.cyclic[end] && end - component_ < kCohort.members; ++end) {
    const Index first = e.componentStart[end], last = e.componentStart[end + 1];
    if (last - from > kBlockStates || last - first > 2 * size || 2 * (last - first) < size) break;
    const Index* sources = e.source.data();
    const auto isMember = [=](Index source) { return source - from < first - from; };
    if (std::any_of(sources + e.branchStart[e.choiceStart[first]],
                    sources + e.branchStart[e.choiceStart[last]], isMember))
      break;
  }
  return end;
}

void Run::startSweep() {
  block_.from = equations_.componentStart[component_];
  block_.pass = 0;
  effect_ = {};
}

void Run::finishSweep() {
  ++sweeps_;
  if (!equations_.cyclic[component_]) return leave();
  // An upper bound would only creep towards 0. Trying after 1, 2, 4, … sweeps costs next to nothing.
  if ((sweeps_ & (sweeps_ - 1)) == 0) {
    sweeper_->proveZeros(equations_.componentStart[component_], block_.to, block_.frame);
  }
  const bool isGaining = isGuessing() ? guesser_.afterSweep(effect_) : effect_.changed;
  const bool isCohort = next_ > component_ + 1;
  if (isCohort && (!isGaining || (memberSweeps_ += next_ - component_) > kCohort.memberSweeps)) {
    // One member may be holding up the others.
    singleUntil_ = next_;
    return enter(component_);
  }
  if (!isGaining || static_cast<double>(sweeps_) >= pass_.sweepsEach || (!guesser_.isOpen() && isSettled()))
    return leave();
  startSweep();
}

/**
 * A component inherits the width of those it leads to. So the tolerance rises evenly with the slot and the
 * epoch, which leaves each component a share of its own, in proportion to its size.
 */
double Run::tolerance() const {
  const Index end = equations_.componentStart[next_];
  const double within = static_cast<double>(end - kFirstState) / (equations_.slots() - kFirstState);
  const double epochs = static_cast<double>(std::max<std::uint64_t>(equations_.epochs, 1));
  return pass_.tolerance * ((static_cast<double>(epoch_) + within) / epochs);
}

bool Run::isGuessing() const { return pass_.guess && equations_.cyclic[component_]; }

bool Run::isSettled() {
  const Index end = equations_.componentStart[next_], first = block_.frame.write;
  const Index loose = sweeper_->firstLoose(first + loose_, first + end, tolerance(), goal_.absolute) - first;
  work_ += loose - loose_;
  loose_ = loose;
  return loose == end;
}

bool Run::meetsGoal() {
  const auto& watched = goal_.watched;
  const auto meets = [this](Index slot) {
    return !guesser_.covers(slot) && sweeper_->meets(block_.frame.write + slot, goal_);
  };
  while (unmet_ < watched.size() && meets(watched[unmet_])) ++unmet_;
  return unmet_ == watched.size();
}

void Run::selectLayer(Index layer) {
  const Equations& e = equations_;
  layer_ = layer;
  block_.frame = {(layer + e.layers - e.lag) % e.layers * e.slots(), layer * e.slots(), e.cells()};
}

Index Run::previousLayer() const {
  return ((layer_ == 0 ? equations_.layers : layer_) - 1) * equations_.slots();
}

void Run::openEpoch() {
  if (series_.exists()) series_.open(*sweeper_, epoch_, previousLayer(), equations_.cells());
}

/** Moves on, unless the present epoch is the last or its bounds hold for all later ones. */
bool Run::nextEpoch() {
  const Equations& e = equations_;
  if (e.epochs == 0 || isOver_) return false;
  trail_.note(*sweeper_, epoch_, block_.frame.write);
  work_ += trail_.width();
  isOver_ = epoch_ + 1 == e.epochs || e.components() == 0;
  if (series_.exists()) {
    if (isOver_) series_.close(*sweeper_, block_.frame.write, e.cells());
  } else if (!isOver_) {
    repeats_ = sweeper_->same(block_.frame.write, previousLayer()) ? repeats_ + 1 : 0;
    // This epoch has shown that inputs within these bounds give results within them: so it goes on for ever.
    isOver_ = repeats_ >= e.reach;
  }
  if (isOver_) return false;
  ++epoch_;
  selectLayer(layer_ + 1 == e.layers ? 0 : layer_ + 1);
  openEpoch();
  // The last epoch may be read before it is finished.
  if (!block_.isStale || epoch_ + 1 == e.epochs) sweeper_->reset(block_.frame.write);
  enter(0);
  return true;
}

}  // namespace pincer
