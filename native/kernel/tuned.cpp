// The sweep of `auto`.
#include "lanes.hpp"
#include "packed.hpp"
#include "plans.hpp"
#include "sharing.hpp"

namespace pincer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kFloor = 0x1p-960;
/** The states of a blend that are worth handing to another thread. */
constexpr Index kBlendStates = 8192;

/** Updates states one by one or as a plan says. Both ways do the same operations on each state. */
template <class Lanes, bool kWraps, bool kIsStale>
struct Updater {
  const Rows<typename Lanes::Arithmetic, kWraps> rows;
  Pair* const layer;
  /** Flipping these signs makes the better of two pairs the greater in both halves. */
  const Pair signs;
  /** What a stale cell counts as, and what its sums start from. */
  const Pair start, bias;
  PairMask tighter{}, looser{};

  Effect effect() const { return {(tighter[0] | tighter[1]) != 0, looser[1] != 0}; }

  Pair sum(Index choice) const {
    return kIsStale ? rows.sumFrom(rows.branchStart[choice], choice, bias) : rows.sum(choice);
  }

  void update(Index slot) {
    Index choice = rows.choiceStart[slot];
    Pair result = sum(choice);
    if (const Index end = rows.choiceStart[slot + 1]; ++choice < end) {
      result = flipped(result, signs);
      for (; choice < end; ++choice) result = greater(result, flipped(sum(choice), signs));
      result = flipped(result, signs);
    }
    // In both halves, greater is tighter.
    const Pair old = kIsStale ? start : layer[slot];
    tighter |= result > old;
    looser |= result < old;
    layer[slot] = greater(result, old);
  }

  void follow(const Index* words, const Index* end) {
    while (words < end) {
      const Index kind = words[0], count = words[1];
      words += 2;
      if (kind == kLone) {
        for (const Index* last = words + count; words < last; ++words) update(*words);
      } else {
        words = kind == kUniform ? group<true>(words, count) : group<false>(words, count);
      }
    }
  }

  /** Reads the rows of bundles in turn. Its indices count doubles. */
  template <bool kIsUniform>
  struct Reader {
    const double *table, *values;
    const Frame frame;
    const Index *words, *shared;

    void weights(Lanes& into) {
      if (kIsUniform) return into.fill(pairAt(table + *shared++));
      into.gather([this](Index lane) { return table + words[lane]; });
      words += kLanes;
    }

    void sources(Lanes& into) {
      into.gather(
          [this](Index lane) { return values + (kWraps ? frame.cell<true>(words[lane]) : words[lane]); });
      words += kLanes;
    }

    void sum(Index form, const Pair& bias, Lanes& total) {
      Lanes weight, value;
      if (kIsStale) {
        total.fill(bias);
      } else {
        weights(weight), sources(total), total.multiply(weight);
        form -= 2;
      }
      for (; form >= 2; form -= 2) weights(weight), sources(value), total.addProduct(weight, value);
      if (form == 1) weights(weight), value.fill(Pair{1, -1}), total.addProduct(weight, value);
    }
  };

  template <bool kIsUniform>
  const Index* group(const Index* shape, Index bundles) {
    const Index *const forms = shape + 1, *const formsEnd = forms + *shape, *words = formsEnd;
    for (const Index* form = forms; kIsUniform && form < formsEnd; ++form) words += (*form + 1) / 2;
    const Frame& frame = rows.frame;
    Reader<kIsUniform> reader{reinterpret_cast<const double*>(rows.weights),
                              reinterpret_cast<const double*>(rows.values),
                              {2 * frame.read, 2 * frame.write, 2 * frame.cells},
                              words,
                              formsEnd};
    typename Lanes::Marks tightened, loosened;
    for (; bundles > 0; --bundles) {
      const auto cells = [own = reinterpret_cast<double*>(layer), slots = reader.words](Index lane) {
        return own + slots[lane];
      };
      reader.words += kLanes, reader.shared = formsEnd;
      Lanes result, other;
      result.fill(Pair{-kInfinity, -kInfinity});
      for (const Index* form = forms; form < formsEnd; ++form) {
        reader.sum(*form, bias, other);
        other.flipSigns(signs);
        result.keepGreater(other);
      }
      result.flipSigns(signs);
      if (kIsStale) {
        other.fill(start);
      } else {
        other.gather(cells);
        tightened.note(result, other), loosened.note(other, result);
      }
      result.keepGreater(other);
      result.scatter(cells);
    }
    tighter |= tightened.halves(), looser |= loosened.halves();
    return reader.words;
  }
};

template <class Lanes, bool kWraps>
class TunedSweeper final : public PackedSweeper {
 public:
  TunedSweeper(const Inputs& inputs, const Tuning& tuning)
      : PackedSweeper(inputs), team_(tuning.threads, Direction::down), plans_(equations_, tuning, team_) {}

  Pair* pairs() override { return values_.pairs.data(); }
  void release(Index from, Index to) override { plans_.release(from, to); }

  Effect sweep(const Block& block) override {
    const Plan* plan = plans_.visit(block);
    if (!plan) {
      return withUpdater(block, [from = block.from, to = block.to](auto& updater) {
        for (Index slot = from; slot < to; ++slot) updater.update(slot);
      });
    }
    if (plan->pieceStart.size() == plan->stepStart.size()) return followAlone(block, *plan);
    const auto start = std::chrono::steady_clock::now();
    const Effect effect = sharing_.isOn() ? followShared(block, *plan) : followAlone(block, *plan);
    const auto firstBranch = [&](Index slot) { return equations_.branchStart[equations_.choiceStart[slot]]; };
    sharing_.note(std::chrono::steady_clock::now() - start, firstBranch(block.to) - firstBranch(block.from),
                  block.to == block.end);
    return effect;
  }

  /** A sum of products like that of a choice. A layer that does not count is read as zeros, lest 0 · ∞ arise.
   */
  void blend(const Blend& given) override {
    const Index states = equations_.slots() - kFirstState;
    team_.forEach((states + kBlendStates - 1) / kBlendStates, [&](unsigned piece) {
      Lanes::compiled([&] {
        const Index first = kFirstState + piece * kBlendStates;
        const Index count = std::min(kBlendStates, equations_.slots() - first);
        const Pair keep = given.keep, weight = given.weight, extra{0, -given.extra};
        const PairMask keeps = Pair{keep[1], keep[1]} > 0, takes = Pair{weight[1], weight[1]} > 0;
        Pair* const into = values_.pairs.data() + given.into + first;
        const Pair* const other = values_.pairs.data() + given.other + first;
        for (Index at = 0; at < count; ++at) {
          const Pair kept = Lanes::Arithmetic::multiplyAdd(keep, masked(into[at], keeps), extra);
          into[at] = Lanes::Arithmetic::multiplyAdd(weight, masked(other[at], takes), kept);
        }
      });
    });
  }

  /**
   * If the states with a lower bound of 0 lead only to each other and to proven zeros (by every choice under
   * max, by some choice under min), then 0 solves their equations, and the solution is unique.
   */
  void proveZeros(Index from, Index to, const Frame& frame) override {
    const Equations& e = equations_;
    const auto isZero = [&](Index source) {
      const std::size_t cell = frame.cell<kWraps>(source);
      const bool inside = cell >= frame.write + from && cell < frame.write + to;
      return values_.pairs[cell][inside ? 0 : 1] == 0;
    };
    Pair* const layer = values_.pairs.data() + frame.write;
    for (Index slot = from; slot < to; ++slot) {
      if (layer[slot][0] != 0) continue;
      Index zeroChoices = 0;
      for (Index choice = e.choiceStart[slot]; choice < e.choiceStart[slot + 1]; ++choice) {
        const Index* sources = e.source.data();
        zeroChoices +=
            std::all_of(sources + e.branchStart[choice], sources + e.branchStart[choice + 1], isZero);
      }
      if (zeroChoices < (e.maximise ? e.choiceStart[slot + 1] - e.choiceStart[slot] : 1)) return;
    }
    for (Index slot = from; slot < to; ++slot) {
      if (layer[slot][0] == 0) layer[slot] = Pair{0, 0};
    }
  }

 private:
  Effect follow(const Block& block, const Index* from, const Index* to) {
    return withUpdater(block, [&](auto& updater) { updater.follow(from, to); });
  }

  Effect followAlone(const Block& block, const Plan& plan) {
    return follow(block, plan.words.data(), plan.words.data() + plan.words.size());
  }

  Effect followShared(const Block& block, const Plan& plan) {
    std::atomic<bool> changed{false}, exceeded{false};
    for (std::size_t step = 0; step + 1 < plan.stepStart.size(); ++step) {
      const std::size_t* starts = &plan.pieceStart[plan.stepStart[step]];
      team_.forEach(plan.stepStart[step + 1] - plan.stepStart[step], [&, starts](unsigned piece) {
        const Index* words = plan.words.data();
        const Effect effect = follow(block, words + starts[piece], words + starts[piece + 1]);
        if (effect.changed && !changed) changed = true;
        if (effect.exceeded && !exceeded) exceeded = true;
      });
    }
    return {changed, exceeded};
  }

  template <class Work>
  Effect withUpdater(const Block& block, Work work) {
    return block.isStale ? withUpdater<true>(block.frame, work) : withUpdater<false>(block.frame, work);
  }

  template <bool kIsStale, class Work>
  Effect withUpdater(const Frame& frame, Work work) {
    const auto rows = rowsOf<typename Lanes::Arithmetic, kWraps>(frame);
    return Lanes::compiled([&] {
      Updater<Lanes, kWraps, kIsStale> updater{rows, values_.pairs.data() + frame.write, signs_,
                                               Pair{0, -equations_.ceiling}, bias_};
      work(updater);
      return updater.effect();
    });
  }

  /** In memory, so that no compiler takes the flip for a negation that it may move into a product. */
  const Pair signs_ = equations_.maximise ? Pair{0.0, -0.0} : Pair{-0.0, 0.0};
  /** It moves both bounds outwards, and so keeps the long runs of a series away from slow subnormals. */
  const Pair bias_ = equations_.sums ? Pair{-kFloor, -kFloor} : Pair{0, 0};
  Team team_;
  Plans plans_;
  Sharing sharing_;
};

template <class Lanes>
std::unique_ptr<Sweeper> makeWith(const Tuning& tuning, const Inputs& inputs) {
  if (inputs.equations.wraps) return std::make_unique<TunedSweeper<Lanes, true>>(inputs, tuning);
  return std::make_unique<TunedSweeper<Lanes, false>>(inputs, tuning);
}

}  // namespace

std::unique_ptr<Sweeper> makeTunedSweeper(const Tuning& tuning, const Inputs& inputs) {
  require(tuning.threads > 0 && tuning.pieceBranches > 0, "the tuning is malformed");
  if (!tuning.fuse || !Fused::available()) return makeWith<NarrowLanes<Unfused>>(tuning, inputs);
#ifdef __x86_64__
  if (tuning.wide && WideLanes::available()) return makeWith<WideLanes>(tuning, inputs);
#endif
  return makeWith<NarrowLanes<Fused>>(tuning, inputs);
}

}  // namespace pincer
