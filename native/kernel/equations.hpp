// What a kernel is given. packages/solver/src/kernel.ts says what each field means.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pincer {

using Index = std::uint32_t;

constexpr Index kReward = 2, kFirstState = 3;
/** The states that are swept between two looks at the limits, and that one plan covers. */
constexpr Index kBlockStates = 1 << 15;
constexpr std::size_t kExtendedBytes = 16;

/** An array of the caller's, which must neither change nor go away while a kernel has it. */
template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, std::size_t size) : data_(data), size_(size) {}
  Span(const std::vector<T>& array) : Span(array.data(), array.size()) {}

  const T* data() const { return data_; }
  std::size_t size() const { return size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  const T& operator[](std::size_t index) const { return data_[index]; }

 private:
  const T* data_ = nullptr;
  std::size_t size_ = 0;
};

template <template <class...> class Array>
struct Matrix {
  Array<Index> choiceStart, branchStart, source, weight, componentStart;
  Array<std::uint8_t> cyclic;

  Index slots() const { return static_cast<Index>(choiceStart.size() - 1); }
  Index components() const { return static_cast<Index>(cyclic.size()); }
  Matrix<Span> view() const { return {choiceStart, branchStart, source, weight, componentStart, cyclic}; }
};

struct Parameters {
  bool maximise = false;
  double ceiling = 1;
  /** 0 for an unbounded problem. */
  std::uint64_t epochs = 0;
  Index layers = 1, reach = 0, lag = 0;
  bool wraps = false;
  /** Whether a layer for the sum of a series follows the ring. */
  bool sums = false;
};

struct Equations : Matrix<Span>, Parameters {
  Index cells() const { return slots() * layers; }
  Index allLayers() const { return layers + sums; }
  /** One more than the greatest source that a branch may have. */
  Index sources() const { return wraps ? cells() : slots(); }
};

/** Equations that are built in C++. */
struct OwnedEquations : Matrix<std::vector>, Parameters {
  operator Equations() const { return {view(), *this}; }
};

/** Bounds in the caller's memory. The extended ones may be null. */
struct BoundsView {
  std::size_t size;
  double *lower, *upper;
  std::uint8_t *extendedLower = nullptr, *extendedUpper = nullptr;
};

struct Goal {
  std::vector<Index> watched;
  bool threshold = false, absolute = false, strictBelow = false, strictAbove = false;
  double epsilon = 0;
};

/** The first cells of the layer that sources count from, and of the layer being solved. */
struct Frame {
  Index read, write, cells;

  template <bool kWraps>
  std::size_t cell(Index source) const {
    if (!kWraps) return std::size_t{read} + source;
    // Inside the ring the difference wraps round to a huge number, so the minimum needs no branch.
    return std::min<Index>(read + source, read + source - cells);
  }
};

/** What keeps the rows from being walked with a table of so many weights, or null. It looks at no source. */
const char* faultInMatrix(const Matrix<Span>& matrix, std::size_t weights);
/** Throws std::invalid_argument unless every index is in range, so that no sweep has to check one. */
void checkIndices(const Equations& equations, std::size_t weights, const Goal& goal);
void require(bool condition, const char* fault);

}  // namespace pincer
