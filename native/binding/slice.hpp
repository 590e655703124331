#pragma once

#include <napi.h>

#include <exception>
#include <functional>
#include <thread>

namespace pincer {

/**
 * Does some work on a thread of its own, as libuv's few threads also serve files, and then settles a promise.
 * If the JavaScript thread is ended meanwhile, it waits for the work before it frees anything.
 */
class Slice {
 public:
  /** `outcome` runs on the JavaScript thread. It is given what `work` threw, and returns or throws the
   * result. */
  using Outcome = std::function<Napi::Value(Napi::Env, std::exception_ptr)>;

  static Napi::Promise start(Napi::Env env, std::function<void()> work, Outcome outcome) {
    auto* slice = new Slice(env, std::move(work), std::move(outcome));
    // This function is never called. It keeps the event loop alive, and its release brings us back to it.
    const auto anchor =
        Napi::ThreadSafeFunction::New(env, Napi::Function(), "pincer", 0, 1, [slice](Napi::Env at) {
          const std::unique_ptr<Slice> owned(slice);
          owned->finish(at);
        });
    const auto body = [slice, anchor] {
      try {
        slice->work_();
      } catch (...) {
        slice->fault_ = std::current_exception();
      }
      anchor.Release();
    };
    try {
      slice->thread_ = std::thread(body);
    } catch (const std::exception&) {
      body();
    }
    return slice->result_.Promise();
  }

 private:
  Slice(Napi::Env env, std::function<void()> work, Outcome outcome)
      : work_(std::move(work)), outcome_(std::move(outcome)), result_(env) {}

  void finish(Napi::Env env) {
    if (thread_.joinable()) thread_.join();
    // These calls fail once the JavaScript thread is being ended, when nobody waits for the result.
    try {
      try {
        result_.Resolve(outcome_(env, fault_));
      } catch (const Napi::Error& error) {
        result_.Reject(error.Value());
      }
    } catch (const Napi::Error&) {
    }
  }

  std::function<void()> work_;
  Outcome outcome_;
  Napi::Promise::Deferred result_;
  std::exception_ptr fault_;
  std::thread thread_;
};

}  // namespace pincer
