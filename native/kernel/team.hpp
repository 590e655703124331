#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

#include "rounding.hpp"

namespace pincer {

/**
 * The caller's thread and some helpers, which start when there is first work for them and round in one
 * direction. A task goes to whichever thread asks first, so a helper that is late or cannot start holds
 * nothing up.
 */
class Team {
 public:
  Team(unsigned threads, Direction direction) : size_(threads), direction_(direction) {}
  ~Team();

  unsigned size() const { return size_; }

  /** Calls `task(0)` up to `task(count − 1)`, in any order and at once, and waits for them. No task may
   * throw. */
  template <class Task>
  void forEach(unsigned count, const Task& task) {
    if (count > 1 && size_ > 1) {
      share(count, &task,
            [](const void* given, unsigned index) { (*static_cast<const Task*>(given))(index); });
    } else {
      for (unsigned index = 0; index < count; ++index) task(index);
    }
  }

 private:
  using Call = void (*)(const void*, unsigned);

  /** Where threads wait for a change of some atomics: briefly awake, and then asleep. */
  class Bell {
   public:
    template <class Condition>
    void await(Condition holds);
    /** To be called after the change. */
    void ring();

   private:
    std::atomic<unsigned> sleepers_{0};
    std::mutex mutex_;
    std::condition_variable woken_;
  };

  void share(unsigned count, const void* task, Call call);
  void recruit(unsigned helpers);
  void work();

  unsigned size_;
  const Direction direction_;
  std::vector<std::thread> helpers_;

  // Tasks are numbered through all calls. Whoever has taken one may read the next three, which stay until it
  // is done.
  alignas(64) const void* task_ = nullptr;
  Call call_ = nullptr;
  std::uint64_t first_ = 0;
  std::atomic<std::uint64_t> offered_{0}, taken_{0}, done_{0};
  std::atomic<bool> isOver_{false};
  alignas(64) Bell offer_;
  Bell completion_;
};

}  // namespace pincer
