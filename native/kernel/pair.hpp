// Both bounds in one vector, as (lower, −upper). Rounding −upper down rounds upper up, so one mode serves
// both.
#pragma once

#include "store.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace pincer {

using PairMask = decltype(Pair{} != Pair{});

#if defined(__x86_64__)
inline Pair greater(Pair a, Pair b) { return _mm_max_pd(a, b); }
inline Pair lesser(Pair a, Pair b) { return _mm_min_pd(a, b); }
#else
inline Pair greater(Pair a, Pair b) { return a > b ? a : b; }
inline Pair lesser(Pair a, Pair b) { return a < b ? a : b; }
#endif

/** The pair with its sign changed in each half where `signs` is −0. */
inline Pair flipped(Pair pair, Pair signs) {
  return reinterpret_cast<Pair>(reinterpret_cast<PairMask>(pair) ^ reinterpret_cast<PairMask>(signs));
}

inline Pair masked(Pair pair, PairMask mask) {
  return reinterpret_cast<Pair>(reinterpret_cast<PairMask>(pair) & mask);
}

struct PackedCells {
  using Number = double;
  std::vector<Pair> pairs;

  explicit PackedCells(std::size_t size) : pairs(zeros<Pair>(size)) {}
  Interval<double> get(std::size_t cell) const { return {pairs[cell][0], -pairs[cell][1]}; }
  void set(std::size_t cell, Interval<double> value) { pairs[cell] = Pair{value.lower, -value.upper}; }
  void fill(Index from, Index to, Interval<double> value) {
    std::fill(pairs.data() + from, pairs.data() + to, Pair{value.lower, -value.upper});
  }
};

struct Unfused {
  static Pair multiplyAdd(Pair weight, Pair value, Pair sum) { return weight * value + sum; }

  template <class Loop>
  __attribute__((flatten)) static auto compiled(Loop loop) {
    return loop();
  }
};

#if defined(__x86_64__)
struct Fused {
  static bool available() { return __builtin_cpu_supports("fma"); }

  __attribute__((target("fma"))) static Pair multiplyAdd(Pair weight, Pair value, Pair sum) {
    return _mm_fmadd_pd(weight, value, sum);
  }

  template <class Loop>
  __attribute__((target("fma"), flatten)) static auto compiled(Loop loop) {
    return loop();
  }
};
#elif defined(__aarch64__)
struct Fused : Unfused {
  static bool available() { return true; }
  static Pair multiplyAdd(Pair weight, Pair value, Pair sum) { return vfmaq_f64(sum, weight, value); }
};
#else
struct Fused : Unfused {
  static bool available() { return false; }
};
#endif

}  // namespace pincer
