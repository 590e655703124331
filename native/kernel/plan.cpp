#include "plan.hpp"

#include <array>
#include <cstring>
#include <numeric>

namespace pincer {
namespace {

/** The cells that a piece of this many states writes, and most that it reads, stay in the cache. */
constexpr Index kPieceStates = 8192;
/** Fewer states than these are quicker one by one than in a bundle. */
constexpr Index kLeastLanes = 3;
/** The shapes and the classes of a block that are told apart. States of further shapes stay lone. */
constexpr Index kMostEntries = 1024;
constexpr Index kNone = ~Index{0};

Index mix(Index hash, Index word) { return (hash + word + 1) * 0x9e3779b1u ^ hash >> 15; }

/** Numbers up to `kMostEntries` keys as they come. The caller keeps the keys. */
class Numbering {
 public:
  Numbering() { table_.fill(0); }

  /** The number of the key for which `matches` holds, or else the next unused one, or else `kNone`. */
  template <class Matches>
  Index find(Index hash, Matches matches) {
    for (Index at = hash >> 16;; ++at) {
      std::uint16_t& entry = table_[at % table_.size()];
      if (entry == 0) return size_ < kMostEntries ? (entry = ++size_) - 1 : kNone;
      if (matches(entry - 1)) return entry - 1;
    }
  }

 private:
  std::array<std::uint16_t, 2 * kMostEntries> table_;
  std::uint16_t size_ = 0;
};

/** The forms of a state's choices. Their order has no effect on the optimum, so bundles hold them sorted. */
struct Shape {
  std::vector<Index> forms, sorted;
  /** For each branch in the sorted order, its place among those of the state, and whether it has a source. */
  struct Branch {
    Index place;
    bool reads;
  };
  std::vector<Branch> branches;
  /** The same for all shapes with the same sorted forms. */
  Index family = 0;

  explicit Shape(const std::vector<Index>& given) : forms(given) {
    std::vector<std::pair<Index, Index>> choices;
    Index place = 0;
    for (const Index form : forms) choices.emplace_back(form, place), place += (form + 1) / 2;
    std::sort(choices.begin(), choices.end());
    for (const auto& [form, first] : choices) {
      sorted.push_back(form);
      for (Index branch = 0; 2 * branch < form; ++branch)
        branches.push_back({first + branch, branch < form / 2});
    }
  }
};

/** `items` in the order of their keys, which are below `keys`, and otherwise as they were. */
template <class Key>
std::vector<Index> sortedBy(const std::vector<Index>& items, std::size_t keys, Key key) {
  std::vector<Index> next(keys + 1), sorted(items.size());
  for (const Index item : items) ++next[key(item) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Index item : items) sorted[next[key(item)]++] = item;
  return sorted;
}

/** States are numbered from the start of the block. */
class Planner {
 public:
  Planner(const Equations& equations, Index from, Index to)
      : e_(equations),
        from_(from),
        states_(to - from),
        shapeOf_(states_),
        classOf_(states_),
        pieceOf_(states_) {}

  Plan make(unsigned threads, Index pieceBranches) {
    const std::vector<Index> levelStart = cut(levels(), threads, pieceBranches);
    const Index pieces = levelStart.back();
    // Such narrow levels fill no bundles.
    if (kLeastLanes * pieces > states_) return {};
    for (Index state = 0; state < states_; ++state) classify(state);
    const std::vector<Index> order = sorted(pieces);

    plan_.words.reserve(firstBranch(states_) - firstBranch(0) + 2 * states_);
    const Index* next = order.data();
    bool wasShared = true;
    for (Index level = 0; level + 1 < levelStart.size(); ++level) {
      const bool isShared = threads > 1 && levelStart[level + 1] - levelStart[level] > 1;
      if (isShared || wasShared) plan_.stepStart.push_back(static_cast<Index>(plan_.pieceStart.size()));
      for (Index piece = levelStart[level]; piece < levelStart[level + 1]; ++piece, wasShared = isShared) {
        if (isShared || wasShared) plan_.pieceStart.push_back(plan_.words.size()), header_.clear();
        const Index* end =
            std::find_if(next, order.data() + states_, [&](Index s) { return pieceOf_[s] != piece; });
        while (next < end) next += addBundle(next, end);
      }
    }
    plan_.stepStart.push_back(static_cast<Index>(plan_.pieceStart.size()));
    plan_.pieceStart.push_back(plan_.words.size());
    plan_.words.shrink_to_fit();
    return std::move(plan_);
  }

 private:
  Index firstBranch(Index state) const { return e_.branchStart[e_.choiceStart[from_ + state]]; }
  Index familyOf(Index state) const {
    return shapeOf_[state] == kNone ? kNone : shapes_[shapeOf_[state]].family;
  }

  std::vector<Index> levels() const {
    // For a state that is done, its level plus 1; for a later one, the least level that it may have.
    std::vector<Index> floor(states_ + 1, e_.lag > 0);
    for (Index state = 0; state < states_ && e_.lag == 0; ++state) {
      const Index *first = &e_.source[firstBranch(state)], *end = e_.source.data() + firstBranch(state + 1);
      Index level = floor[state];
      bool readsLater = false;
      for (const Index* source = first; source < end; ++source) {
        const Index read = *source - from_;
        level = std::max(level, floor[read < state ? read : state]);
        readsLater |= read - state < states_ - state;
      }
      floor[state] = ++level;
      for (const Index* source = first; readsLater && source < end; ++source) {
        const Index read = *source - from_;
        Index& other = floor[read - state < states_ - state ? read : states_];
        other = std::max(other, level);
      }
    }
    floor.pop_back();
    for (Index& level : floor) --level;
    return floor;
  }

  /** Gives each state its piece, and returns the first piece of each level, and their count. */
  std::vector<Index> cut(const std::vector<Index>& levelOf, unsigned threads, Index pieceBranches) {
    struct Level {
      Index states = 0, each = 0, piece = 0, room = 0;
    };
    std::vector<Level> levels(*std::max_element(levelOf.begin(), levelOf.end()) + 1);
    for (const Index level : levelOf) ++levels[level].states;
    const std::uint64_t branches = firstBranch(states_) - firstBranch(0);
    std::vector<Index> start{0};
    for (Level& level : levels) {
      const auto worth =
          std::clamp<std::uint64_t>(branches * level.states / states_ / pieceBranches, 1, threads);
      const Index sharers = static_cast<Index>(worth),
                  turns = (level.states - 1) / (sharers * kPieceStates) + 1;
      level.room = level.each = (level.states - 1) / (sharers * turns) + 1;
      level.piece = start.back();
      start.push_back(level.piece + (level.states - 1) / level.each + 1);
    }
    for (Index state = 0; state < states_; ++state) {
      Level& level = levels[levelOf[state]];
      pieceOf_[state] = level.piece;
      if (--level.room == 0) ++level.piece, level.room = level.each;
    }
    return start;
  }

  Index findShape(Index state) {
    const Index first = e_.choiceStart[from_ + state], choices = e_.choiceStart[from_ + state + 1] - first;
    forms_.resize(choices);
    Index hash = 0;
    for (Index choice = 0; choice < choices; ++choice) {
      const Index end = e_.branchStart[first + choice + 1], width = end - e_.branchStart[first + choice];
      forms_[choice] = 2 * width - ((width > 1) & (e_.source[end - 1] == kReward));
      hash = mix(hash, forms_[choice]);
    }
    const Index found =
        shapeNumbers_.find(hash, [this](Index shape) { return isSame(shapes_[shape].forms, forms_); });
    if (found != shapes_.size()) return found;
    Shape& shape = shapes_.emplace_back(forms_);
    while (shapes_[shape.family].sorted != shape.sorted) ++shape.family;
    return found;
  }

  /** Shorter than a call of the library's comparison. */
  static bool isSame(const std::vector<Index>& one, const std::vector<Index>& other) {
    if (one.size() != other.size()) return false;
    Index difference = 0;
    for (std::size_t at = 0; at < one.size(); ++at) difference |= one[at] ^ other[at];
    return difference == 0;
  }

  /** A class is a family and a hash of the weights. It only brings like states together; `addBundle` compares
   * them. */
  void classify(Index state) {
    shapeOf_[state] = findShape(state);
    Index hash = 0;
    if (shapeOf_[state] != kNone) {
      const Index* weights = &e_.weight[firstBranch(state)];
      for (const Shape::Branch& branch : shapes_[shapeOf_[state]].branches)
        hash = 31 * hash + weights[branch.place];
    }
    const std::pair<Index, Index> key{familyOf(state), hash};
    const Index found =
        classNumbers_.find(mix(key.first, hash), [&](Index known) { return classes_[known] == key; });
    if (found == classes_.size()) classes_.push_back(key);
    classOf_[state] = std::min(found, kMostEntries);
  }

  /** The states by piece, family and class. */
  std::vector<Index> sorted(Index pieces) const {
    std::vector<Index> order(states_);
    std::iota(order.begin(), order.end(), 0);
    order = sortedBy(order, kMostEntries + 1, [this](Index state) { return classOf_[state]; });
    order = sortedBy(order, kMostEntries + 1,
                     [this](Index state) { return std::min(familyOf(state), kMostEntries); });
    return sortedBy(order, pieces, [this](Index state) { return pieceOf_[state]; });
  }

  /** Counts one more in the last group, or starts a group if that has another header than `forms_`. */
  void extendGroup() {
    std::vector<Index>& words = plan_.words;
    if (!isSame(header_, forms_)) {
      header_ = forms_;
      count_ = words.size() + 1;
      words.insert(words.end(), header_.begin(), header_.end());
    }
    ++words[count_];
  }

  /** Adds as many of the states as fit in one bundle, and returns their number. */
  Index addBundle(const Index* states, const Index* end) {
    const Index family = familyOf(*states);
    Index count = 1;
    while (family != kNone && count < kLanes && states + count < end && familyOf(states[count]) == family)
      ++count;
    if (count < kLeastLanes) {
      forms_.assign({kLone, 0});
      extendGroup();
      plan_.words.push_back(from_ + *states);
      return 1;
    }

    const Shape& shape = shapes_[family];
    const std::size_t branches = shape.branches.size(), headerSize = 3 + shape.sorted.size();
    rows_.resize(kLanes * (1 + 2 * branches));
    Index difference = 0;
    for (Index lane = 0; lane < kLanes; ++lane) {
      const Index state = states[std::min(lane, count - 1)], first = firstBranch(state);
      rows_[lane] = 2 * (from_ + state);
      Index* row = &rows_[kLanes];
      for (const Shape::Branch& branch : shapes_[shapeOf_[state]].branches) {
        row[lane] = 2 * e_.weight[first + branch.place];
        row[kLanes + lane] = 2 * e_.source[first + branch.place];
        difference |= row[lane] ^ row[0];
        row += 2 * kLanes;
      }
    }

    const bool isUniform = difference == 0;
    forms_.resize(headerSize + (isUniform ? branches : 0));
    forms_[0] = isUniform ? kUniform : kMixed, forms_[1] = 0,
    forms_[2] = static_cast<Index>(shape.sorted.size());
    std::copy(shape.sorted.begin(), shape.sorted.end(), &forms_[3]);
    // Rows that the bundle does without are closed up.
    Index* kept = &rows_[kLanes];
    const auto keep = [&kept](const Index* row) {
      std::memmove(kept, row, sizeof(Index[kLanes])), kept += kLanes;
    };
    for (std::size_t branch = 0; branch < branches; ++branch) {
      const Index* row = &rows_[kLanes * (1 + 2 * branch)];
      if (isUniform) {
        forms_[headerSize + branch] = *row;
      } else {
        keep(row);
      }
      if (shape.branches[branch].reads) keep(row + kLanes);
    }
    extendGroup();
    plan_.words.insert(plan_.words.end(), rows_.data(), kept);
    return count;
  }

  const Equations& e_;
  const Index from_, states_;
  std::vector<Index> shapeOf_, classOf_, pieceOf_;
  std::vector<Shape> shapes_;
  std::vector<std::pair<Index, Index>> classes_;
  Numbering shapeNumbers_, classNumbers_;

  Plan plan_;
  /** The header of the last group, with a count of 0, and where its count is. */
  std::vector<Index> header_;
  std::size_t count_ = 0;
  /** Scratch space. */
  std::vector<Index> forms_, rows_;
};

}  // namespace

Plan makePlan(const Equations& equations, Index from, Index to, unsigned threads, Index pieceBranches) {
  return Planner(equations, from, to).make(threads, pieceBranches);
}

}  // namespace pincer
