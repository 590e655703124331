// Problems whose exact solutions fit in 128-bit integers, and the sweepers to try them on.
#pragma once

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>

#include "../kernel/run.hpp"
#include "../kernel/store.hpp"

namespace pincer {

inline void expect(bool condition, const std::string& claim) {
  if (condition) return;
  std::fprintf(stderr, "failed: %s\n", claim.c_str());
  std::_Exit(1);
}

SweeperFactory modelledAvx512(Method method);

struct Subject {
  std::string name;
  Variant variant;
  SweeperFactory factory;

  bool isSafe() const { return variant.method != Method::iii && variant.method != Method::sii; }
};

/** `auto` with and without FMA, the paper's variants that this CPU has, and AVX-512 on the model. */
inline std::vector<Subject> subjects() {
  std::vector<Subject> all;
  const auto add = [&](const std::string& name, Variant variant) {
    all.push_back({name, variant, [variant](const Inputs& inputs) { return makeSweeper(variant, inputs); }});
  };
  add("auto", {Method::tuned});
  add("auto without FMA", {Method::tuned, Isa::standard, Precision::binary64, {false}});
  for (const Method method : {Method::iii, Method::sii, Method::srIii, Method::srSii}) {
    const std::string name = "method " + std::to_string(static_cast<int>(method));
    add(name + " single", {method, Isa::standard, Precision::binary32});
    add(name + " double", {method});
    all.push_back({name + " modelled AVX-512", {method, Isa::avx512}, modelledAvx512(method)});
#ifdef __x86_64__
    add(name + " x87 double", {method, Isa::x87});
    add(name + " x87 extended", {method, Isa::x87, Precision::extended});
    add(name + " SSE single", {method, Isa::sse, Precision::binary32});
    add(name + " SSE double", {method, Isa::sse});
    if (cpuHasAvx512()) add(name + " AVX-512", {method, Isa::avx512});
#endif
  }
  return all;
}

struct OwnedBounds {
  std::vector<double> lower, upper;
  std::vector<std::uint8_t> extendedLower, extendedUpper;

  explicit OwnedBounds(std::size_t size)
      : lower(size),
        upper(size),
        extendedLower(size * kExtendedBytes),
        extendedUpper(size * kExtendedBytes) {}
  BoundsView view() {
    return {lower.size(), lower.data(), upper.data(), extendedLower.data(), extendedUpper.data()};
  }
  BoundsView doubles() { return {lower.size(), lower.data(), upper.data()}; }
  bool operator==(const OwnedBounds& other) const { return lower == other.lower && upper == other.upper; }
};

using Exact = __int128;
/** Weight w of the table is w / 16, so a value 25 steps deep is a multiple of 2^-100. */
constexpr Index kSixteenths = 16, kDepth = 25;
constexpr int kScale = 4 * kDepth;

struct Example {
  OwnedEquations equations;
  /** The value of slot s is exact[s] / (divisor · 2^kScale). */
  std::vector<Exact> exact{0, Exact{1} << kScale, Exact{1} << kScale};
  Exact divisor = 1;

  Example() {
    equations.choiceStart.assign(kFirstState + 1, 0);
    equations.branchStart = {0};
  }

  void addBranch(Index source, Index sixteenths) {
    equations.source.push_back(source);
    equations.weight.push_back(sixteenths);
  }
  void endChoice() { equations.branchStart.push_back(static_cast<Index>(equations.source.size())); }
  void endState() { equations.choiceStart.push_back(static_cast<Index>(equations.branchStart.size() - 1)); }
  void endComponent(bool cyclic) {
    equations.componentStart = {kFirstState, equations.slots()};
    equations.cyclic = {cyclic};
  }

  std::unique_ptr<Run> start(const SweeperFactory& factory, Goal goal = {}) const {
    OwnedBounds weights(kSixteenths + 1), threshold(1);
    for (Index w = 0; w <= kSixteenths; ++w) weights.lower[w] = weights.upper[w] = w / double{kSixteenths};
    const bool watch = !goal.watched.empty();
    auto run =
        std::make_unique<Run>(equations, std::move(goal), weights.doubles(), threshold.doubles(), factory);
    if (equations.epochs > 0) run->write(1, equations.layers, OwnedBounds(equations.slots()).doubles());
    run->begin({0, INFINITY, 0, watch});
    return run;
  }

  OwnedBounds read(const Run& run) const {
    OwnedBounds bounds(equations.slots());
    run.read(static_cast<Index>(run.epoch() % equations.layers), nullptr, bounds.view());
    return bounds;
  }

  OwnedBounds solve(const SweeperFactory& factory) const {
    const auto run = start(factory);
    run->advance(INFINITY, INFINITY);
    return read(*run);
  }

  /** Scaling by a power of two is exact, and rounding to integers goes against the claim. */
  bool isEnclosed(OwnedBounds bounds, Precision precision) const {
    const BoundsView view = precision == Precision::extended ? bounds.view() : bounds.doubles();
    for (Index slot = kFirstState; slot < equations.slots(); ++slot) {
      const auto [lower, upper] = Interval<long double>::from(view, slot);
      if (static_cast<Exact>(std::ceil(std::ldexp(lower, kScale))) * divisor > exact[slot]) return false;
      if (static_cast<Exact>(std::floor(std::ldexp(upper, kScale))) * divisor < exact[slot]) return false;
    }
    return true;
  }
};

/** With `reach` 0, an acyclic MDP of kDepth states. Otherwise one with costs up to `reach`, over kDepth
 * epochs. */
inline Example randomExample(std::mt19937& random, Index reach) {
  Example example;
  OwnedEquations& e = example.equations;
  const Index slots = kFirstState + kDepth;
  e.maximise = random() % 2;
  e.epochs = reach > 0 ? kDepth : 0;
  e.layers = reach + 1, e.reach = reach, e.lag = reach == 1, e.wraps = reach > 1;
  std::vector<Index> targets, costs;
  for (Index slot = kFirstState; slot < slots; ++slot) {
    for (Index choices = 1 + random() % 3; choices > 0; --choices) {
      for (Index left = kSixteenths, share = 0; left > 0; left -= share) {
        share = 1 + random() % left;
        const Index target = reach > 0 ? random() % slots : slot - 1 - random() % kFirstState;
        const Index cost = reach > 0 && target >= kFirstState ? 1 + random() % reach : 0;
        example.addBranch(e.wraps && cost > 0 ? (e.layers - cost) * slots + target : target, share);
        targets.push_back(target), costs.push_back(cost);
      }
      example.endChoice();
    }
    example.endState();
  }
  example.endComponent(false);

  example.exact.resize(slots);
  std::vector<std::vector<Exact>> history(reach, example.exact);
  for (Index epoch = 0; epoch < std::max<std::uint64_t>(e.epochs, 1); ++epoch) {
    for (Index slot = kFirstState; slot < slots; ++slot) {
      std::vector<Exact> sums;
      for (Index choice = e.choiceStart[slot]; choice < e.choiceStart[slot + 1]; ++choice) {
        sums.push_back(0);
        for (Index branch = e.branchStart[choice]; branch < e.branchStart[choice + 1]; ++branch) {
          const auto& layer = costs[branch] > 0 ? history[history.size() - costs[branch]] : example.exact;
          sums.back() += layer[targets[branch]] / kSixteenths * e.weight[branch];
        }
      }
      std::sort(sums.begin(), sums.end());
      example.exact[slot] = e.maximise ? sums.back() : sums.front();
    }
    history.push_back(example.exact);
  }
  return example;
}

/** A cyclic MDP of many shapes, with rewards and without a ceiling, whose solution is not known. */
inline Example tangle(std::mt19937& random, Index states) {
  Example example;
  example.equations.maximise = random() % 2;
  example.equations.ceiling = INFINITY;
  for (Index state = 0; state < states; ++state) {
    for (Index choices = 1 + random() % 2; choices > 0; --choices) {
      example.addBranch(0, kSixteenths / 2);
      for (Index left = kSixteenths / 2, share = 0; left > 0; left -= share) {
        share = std::min<Index>(left, 4 << random() % 2);
        example.addBranch(kFirstState + random() % states, share);
      }
      if (random() % 2) example.addBranch(kReward, 1 + random() % 2);
      example.endChoice();
    }
    example.endState();
  }
  example.endComponent(true);
  return example;
}

inline SweeperFactory tunedWith(Tuning tuning) {
  return [tuning](const Inputs& inputs) { return makeTunedSweeper(tuning, inputs); };
}

/** A fair random walk between the slots of 0 and 1, whose values rise in equal steps. */
inline Example fairWalk(Index states) {
  Example example;
  example.divisor = states + 1;
  for (Index state = 0; state < states; ++state) {
    example.addBranch(state == 0 ? 0 : kFirstState + state - 1, kSixteenths / 2);
    example.addBranch(state + 1 == states ? 1 : kFirstState + state + 1, kSixteenths / 2);
    example.endChoice();
    example.endState();
    example.exact.push_back(Exact{state + 1} << kScale);
  }
  example.endComponent(true);
  return example;
}

}  // namespace pincer
