#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace pincer {

/**
 * Huge pages spare most page faults while a large array is filled, and most TLB misses while it is swept. The
 * system is free to refuse.
 */
template <class T>
void askForHugePages([[maybe_unused]] T* array, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kPage = 1 << 21;
  const auto start = reinterpret_cast<std::uintptr_t>(array);
  const std::uintptr_t from = (start + kPage - 1) / kPage * kPage,
                       to = (start + size * sizeof(T)) / kPage * kPage;
  if (from < to) madvise(reinterpret_cast<void*>(from), to - from, MADV_HUGEPAGE);
#endif
}

template <class T>
std::vector<T> zeros(std::size_t size) {
  std::vector<T> array;
  array.reserve(size);
  askForHugePages(array.data(), size);
  array.resize(size);
  return array;
}

}  // namespace pincer
