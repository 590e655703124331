#include "team.hpp"

#include <algorithm>
#include <chrono>

namespace pincer {
namespace {

/** A waiting thread looks this often, a few microseconds in all, before it offers its core to others. */
constexpr int kLooks = 128;
/** It sleeps once it has waited for about as long as waking it would take. */
constexpr std::chrono::microseconds kWakeful{60};

void relax() {
#if defined(__x86_64__)
  asm volatile("pause");
#elif defined(__aarch64__)
  asm volatile("isb");
#endif
}

}  // namespace

template <class Condition>
void Team::Bell::await(Condition holds) {
  for (int look = 0; look < kLooks; ++look, relax()) {
    if (holds()) return;
  }
  using Clock = std::chrono::steady_clock;
  for (const auto until = Clock::now() + kWakeful; Clock::now() < until; std::this_thread::yield()) {
    if (holds()) return;
  }
  std::unique_lock<std::mutex> lock(mutex_);
  // All atomics are sequentially consistent: either `ring` sees this sleeper, or `holds` sees the change.
  ++sleepers_;
  woken_.wait(lock, holds);
  --sleepers_;
}

void Team::Bell::ring() {
  if (sleepers_ == 0) return;
  const std::lock_guard<std::mutex> lock(mutex_);
  woken_.notify_all();
}

Team::~Team() {
  isOver_ = true;
  offer_.ring();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::share(unsigned count, const void* task, Call call) {
  recruit(std::min(count, size_) - 1);
  task_ = task, call_ = call, first_ = offered_;
  const std::uint64_t end = first_ + count;
  offered_ = end;
  offer_.ring();
  work();
  completion_.await([this, end] { return done_ == end; });
}

void Team::recruit(unsigned helpers) {
  try {
    while (helpers_.size() < helpers) {
      helpers_.emplace_back([this] {
        const Environment environment(direction_);
        while (!isOver_) {
          work();
          offer_.await([this] { return taken_ < offered_ || isOver_; });
        }
      });
    }
  } catch (const std::exception&) {
    size_ = static_cast<unsigned>(helpers_.size()) + 1;
  }
}

void Team::work() {
  for (std::uint64_t next = taken_; next < offered_; next = taken_) {
    if (!taken_.compare_exchange_strong(next, next + 1)) continue;
    call_(task_, static_cast<unsigned>(next - first_));
    if (++done_ == offered_) completion_.ring();
  }
}

}  // namespace pincer
