#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace pincer {

/**
 * Finds out whether sweeps are faster on several threads. With narrow levels, or cores that are far apart or busy,
 * handing the work over costs more than it saves. No bound depends on the answer.
 */
class Sharing {
 public:
  using Duration = std::chrono::duration<double>;

  bool isOn() const { return prefersOn_ != (left_ == 0); }

  /** Takes note of a block that was swept as `isOn` said. A window of the measurement has whole sweeps. */
  void note(Duration time, std::uint64_t branches, bool endsSweep) {
    time_ += time, branches_ += branches;
    if (!endsSweep || time_ < kWindow) return;
    const double cost = time_.count() / static_cast<double>(branches_);
    time_ = {}, branches_ = 0;
    if (left_ > 0) {
      --left_;
      // The last two windows, of which one may have been disturbed.
      usual_ = left_ == 0 ? std::min(usual_, cost) : cost;
    } else if (cost < usual_) {
      prefersOn_ = !prefersOn_;
      left_ = patience_ = kFirstPatience;
    } else {
      left_ = patience_ = std::min(patience_ * (cost > kClear * usual_ ? 8 : 2), kMostPatience);
    }
  }

 private:
  static constexpr Duration kWindow{0.002};
  /** The windows in the preferred way before the other gets one. They grow faster if that lost clearly. */
  static constexpr unsigned kFirstPatience = 4, kMostPatience = 256;
  static constexpr double kClear = 1.25;

  bool prefersOn_ = true;
  unsigned patience_ = kFirstPatience, left_ = kFirstPatience;
  /** Seconds a branch in the preferred way. */
  double usual_ = 0;
  Duration time_{};
  std::uint64_t branches_ = 0;
};

}  // namespace pincer
