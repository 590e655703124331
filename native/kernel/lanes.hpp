// The pairs of a bundle's states, in narrow or in wide vectors, with the same results. Operands go by
// reference, since code for other instruction sets calls these functions where it does not inline them.
#pragma once

#include "pair.hpp"
#include "plan.hpp"

namespace pincer {

#define PINCER_EACH(index, count) _Pragma("GCC unroll 8") for (Index index = 0; index < (count); ++index)

inline const Pair& pairAt(const double* address) { return *reinterpret_cast<const Pair*>(address); }

template <class Operations>
struct NarrowLanes {
  using Arithmetic = Operations;
  Pair pairs[kLanes];

  template <class Loop>
  static auto compiled(Loop loop) {
    return Arithmetic::compiled(loop);
  }

  void fill(const Pair& pair) { PINCER_EACH(lane, kLanes) pairs[lane] = pair; }
  template <class Address>
  void gather(const Address& address) {
    PINCER_EACH(lane, kLanes) pairs[lane] = pairAt(address(lane));
  }
  template <class Address>
  void scatter(const Address& address) const {
    PINCER_EACH(lane, kLanes) * reinterpret_cast<Pair*>(address(lane)) = pairs[lane];
  }

  void multiply(const NarrowLanes& other) { PINCER_EACH(lane, kLanes) pairs[lane] *= other.pairs[lane]; }
  void addProduct(const NarrowLanes& weight, const NarrowLanes& value) {
    PINCER_EACH(lane, kLanes)
    pairs[lane] = Arithmetic::multiplyAdd(weight.pairs[lane], value.pairs[lane], pairs[lane]);
  }
  void flipSigns(const Pair& signs) { PINCER_EACH(lane, kLanes) pairs[lane] = flipped(pairs[lane], signs); }
  void keepGreater(const NarrowLanes& other) {
    PINCER_EACH(lane, kLanes) pairs[lane] = greater(pairs[lane], other.pairs[lane]);
  }

  /** Remembers the halves in which some state has been greater in one operand than in the other. */
  struct Marks {
    PairMask bits{};

    void note(const NarrowLanes& one, const NarrowLanes& other) {
      PINCER_EACH(lane, kLanes) bits |= one.pairs[lane] > other.pairs[lane];
    }
    PairMask halves() const { return bits; }
  };
};

#ifdef __x86_64__
#define PINCER_AVX2 __attribute__((target("avx2,fma")))

struct WideLanes {
  using Arithmetic = Fused;
  static constexpr Index kVectors = kLanes / 2;
  __m256d quads[kVectors];

  static bool available() { return __builtin_cpu_supports("avx2") && Fused::available(); }

  template <class Loop>
  PINCER_AVX2 __attribute__((flatten)) static auto compiled(Loop loop) {
    return loop();
  }

  PINCER_AVX2 void fill(const Pair& pair) {
    PINCER_EACH(at, kVectors) quads[at] = _mm256_broadcast_pd(&pair);
  }
  template <class Address>
  PINCER_AVX2 void gather(const Address& address) {
    PINCER_EACH(at, kVectors) quads[at] = _mm256_loadu2_m128d(address(2 * at + 1), address(2 * at));
  }
  template <class Address>
  PINCER_AVX2 void scatter(const Address& address) const {
    PINCER_EACH(at, kVectors) _mm256_storeu2_m128d(address(2 * at + 1), address(2 * at), quads[at]);
  }

  PINCER_AVX2 void multiply(const WideLanes& other) {
    PINCER_EACH(at, kVectors) quads[at] *= other.quads[at];
  }
  PINCER_AVX2 void addProduct(const WideLanes& weight, const WideLanes& value) {
    PINCER_EACH(at, kVectors) quads[at] = _mm256_fmadd_pd(weight.quads[at], value.quads[at], quads[at]);
  }
  PINCER_AVX2 void flipSigns(const Pair& signs) {
    PINCER_EACH(at, kVectors) quads[at] = _mm256_xor_pd(quads[at], _mm256_broadcast_pd(&signs));
  }
  PINCER_AVX2 void keepGreater(const WideLanes& other) {
    PINCER_EACH(at, kVectors) quads[at] = _mm256_max_pd(quads[at], other.quads[at]);
  }

  struct Marks {
    __m256d bits{};

    PINCER_AVX2 void note(const WideLanes& one, const WideLanes& other) {
      PINCER_EACH(at, kVectors)
      bits = _mm256_or_pd(bits, _mm256_cmp_pd(one.quads[at], other.quads[at], _CMP_GT_OQ));
    }
    PINCER_AVX2 PairMask halves() const {
      return reinterpret_cast<PairMask>(
          _mm_or_pd(_mm256_castpd256_pd128(bits), _mm256_extractf128_pd(bits, 1)));
    }
  };
};

#undef PINCER_AVX2
#endif
#undef PINCER_EACH

}  // namespace pincer
