// Carries arguments and results between JavaScript and `Run`. native/src/addon.ts declares what it exports.
#include <napi.h>

#include <new>
#include <optional>
#include <stdexcept>
#include <string>

#include "../kernel/screen.hpp"
#include "../kernel/selftest.hpp"
#include "slice.hpp"

namespace pincer {
namespace {

/** Turns the kernels' exceptions into errors with the `code` of a SolverError. */
template <class Body>
Napi::Value guarded(Napi::Env env, Body body) {
  const auto error = [env](const char* code, const char* message) {
    Napi::Error result = Napi::Error::New(env, message);
    result.Set("code", code);
    return result;
  };
  try {
    return body();
  } catch (const std::invalid_argument& fault) {
    throw error("invalid", fault.what());
  } catch (const std::bad_alloc&) {
    throw error("limit", "there is not enough memory to solve the problem");
  }
}

double number(Napi::Value value) { return value.As<Napi::Number>().DoubleValue(); }
Index index(Napi::Value value) { return value.As<Napi::Number>().Uint32Value(); }
bool flag(Napi::Value value) { return value.As<Napi::Boolean>().Value(); }
Napi::Object object(Napi::Value value) { return value.As<Napi::Object>(); }

template <class T>
Napi::TypedArrayOf<T> array(Napi::Value value) {
  constexpr auto kType = sizeof(T) == 1   ? napi_uint8_array
                         : sizeof(T) == 4 ? napi_uint32_array
                                          : napi_float64_array;
  require(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == kType,
          "an array has the wrong type");
  return value.As<Napi::TypedArrayOf<T>>();
}

template <class T>
std::vector<T> copy(Napi::Value value) {
  const auto source = array<T>(value);
  return {source.Data(), source.Data() + source.ElementLength()};
}

/** Keeps the arrays that a kernel reads in place from being collected. */
class Loans {
 public:
  template <class T>
  Span<T> borrow(Napi::Value value) {
    const auto lent = array<T>(value);
    loans_.push_back({Napi::Persistent(lent.template As<Napi::TypedArray>()), lent.ElementLength()});
    return {lent.Data(), lent.ElementLength()};
  }

  /** False once an array has been transferred or has shrunk. */
  bool areIntact() const {
    return std::all_of(loans_.begin(), loans_.end(),
                       [](const Loan& loan) { return loan.array.Value().ElementLength() == loan.length; });
  }

 private:
  struct Loan {
    Napi::Reference<Napi::TypedArray> array;
    std::size_t length;
  };
  std::vector<Loan> loans_;
};

BoundsView bounds(Napi::Value value) {
  auto lower = array<double>(object(value)["lower"]), upper = array<double>(object(value)["upper"]);
  BoundsView view{lower.ElementLength(), lower.Data(), upper.Data()};
  require(upper.ElementLength() == view.size, "bounds differ in length");
  const Napi::Value extended = object(value)["extended"];
  if (extended.IsUndefined()) return view;
  const auto bytes = [&](const char* name) {
    auto side = array<std::uint8_t>(object(extended)[name]);
    require(side.ElementLength() == view.size * kExtendedBytes, "extended bounds differ in length");
    return side.Data();
  };
  view.extendedLower = bytes("lower");
  view.extendedUpper = bytes("upper");
  return view;
}

/** The enumerator at the position of the value among the names. */
template <class Enum>
Enum named(Napi::Value value, std::initializer_list<const char*> names) {
  const auto found = std::find(names.begin(), names.end(), value.As<Napi::String>().Utf8Value());
  require(found != names.end(), "there is no such variant");
  return static_cast<Enum>(found - names.begin());
}

Tuning tuning(const Napi::Object& given) {
  Tuning result{flag(given["fuse"]), flag(given["wide"])};
  if (given.Has("threads")) result.threads = index(given["threads"]);
  if (given.Has("planAfter")) result.planAfter = index(given["planAfter"]);
  if (given.Has("pieceBranches")) result.pieceBranches = index(given["pieceBranches"]);
  return result;
}

Variant variant(Napi::Value value, Napi::Value tuned) {
  const Napi::Object given = object(value);
  return {named<Method>(given["method"], {"auto", "svi", "iii", "sii", "sr-iii", "sr-sii"}),
          named<Isa>(given["isa"], {"default", "x87", "sse", "avx512"}),
          named<Precision>(given["precision"], {"single", "double", "extended"}), tuning(object(tuned))};
}

SweeperFactory factory(Variant chosen) {
  return [chosen](const Inputs& inputs) { return makeSweeper(chosen, inputs); };
}

Matrix<Span> matrix(const Napi::Object& given, const char* sources, Loans& loans) {
  return {loans.borrow<Index>(given["choiceStart"]),    loans.borrow<Index>(given["branchStart"]),
          loans.borrow<Index>(given[sources]),          loans.borrow<Index>(given["weight"]),
          loans.borrow<Index>(given["componentStart"]), loans.borrow<std::uint8_t>(given["cyclic"])};
}

Equations equations(const Napi::Object& setup, Loans& loans) {
  Equations result{matrix(setup, "source", loans), {}};
  result.maximise = flag(setup["maximise"]);
  result.ceiling = number(setup["ceiling"]);
  result.epochs = static_cast<std::uint64_t>(setup.Get("epochs").As<Napi::Number>().Int64Value());
  result.layers = index(setup["layers"]);
  result.reach = index(setup["reach"]);
  result.lag = index(setup["lag"]);
  result.wraps = flag(setup["wraps"]);
  result.sums = !setup.Get("series").IsUndefined();
  return result;
}

Goal goal(const Napi::Object& given) {
  return {copy<Index>(given["watched"]), flag(given["isThreshold"]), flag(given["absolute"]),
          flag(given["strictBelow"]),    flag(given["strictAbove"]), number(given["epsilon"])};
}

Trail trail(Napi::Value value) {
  if (value.IsUndefined()) return {};
  const auto every = object(value).Get("every").As<Napi::Number>().Int64Value();
  return {copy<Index>(object(value)["slots"]), static_cast<std::uint64_t>(every)};
}

Series series(Napi::Value value) {
  if (value.IsUndefined()) return {};
  const Napi::Object given = object(value);
  const Napi::Value carries = given["carries"];
  return {bounds(given["weights"]), carries.IsUndefined() ? BoundsView{0, nullptr, nullptr} : bounds(carries),
          number(given["rest"])};
}

Napi::Value report(Napi::Env env, const Run& run, Stop stop) {
  static const char* const kStops[] = {"goal", "end", "limit", "time"};
  Napi::Object result = Napi::Object::New(env);
  result["stop"] = kStops[static_cast<int>(stop)];
  result["updates"] = static_cast<double>(run.updates());
  result["component"] = static_cast<double>(run.component());
  result["epoch"] = static_cast<double>(run.epoch());
  return result;
}

/** A slice shares it, so that it outlives a `dispose`. */
struct Job {
  Loans loans;
  std::optional<Run> run;
  bool isBusy = false;
  Stop stop = Stop::time;
};

class Kernel : public Napi::ObjectWrap<Kernel> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Kernel",
        {method<&Kernel::begin>("begin"), method<&Kernel::advance>("advance"),
         method<&Kernel::advanceInBackground>("advanceInBackground"), method<&Kernel::write>("write"),
         method<&Kernel::read>("read"), method<&Kernel::readTrail>("readTrail"),
         InstanceMethod<&Kernel::dispose>("dispose")});
  }

  explicit Kernel(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    guarded(info.Env(), [&] {
      const Napi::Object setup = object(info[0]), target = object(setup["goal"]);
      job_ = std::make_shared<Job>();
      job_->run.emplace(equations(setup, job_->loans), goal(target), bounds(setup["weights"]),
                        bounds(target["threshold"]), factory(variant(setup["variant"], info[1])),
                        trail(setup["trail"]), series(setup["series"]));
      return Napi::Value();
    });
  }

 private:
  using Operation = Napi::Value (Kernel::*)(const Napi::CallbackInfo&);

  template <Operation kOperation>
  Napi::Value whenIdle(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      require(job_ && !job_->isBusy, "the kernel is busy or disposed of");
      require(job_->loans.areIntact(), "an array of the problem was taken away while it was being solved");
      return (this->*kOperation)(info);
    });
  }

  template <Operation kOperation>
  static PropertyDescriptor method(const char* name) {
    return InstanceMethod<&Kernel::whenIdle<kOperation>>(name);
  }

  Napi::Value begin(const Napi::CallbackInfo& info) {
    const Napi::Object pass = object(info[0]);
    job_->run->begin({index(pass["first"]), number(pass["sweepsEach"]), number(pass["tolerance"]),
                      flag(pass["watch"]), flag(pass["guess"])});
    return {};
  }

  Napi::Value advance(const Napi::CallbackInfo& info) {
    return report(info.Env(), *job_->run, job_->run->advance(number(info[0]), number(info[1])));
  }

  Napi::Value advanceInBackground(const Napi::CallbackInfo& info) {
    const auto work = [job = job_.get(), limit = number(info[0]), milliseconds = number(info[1])] {
      job->stop = job->run->advance(limit, milliseconds);
    };
    job_->isBusy = true;
    return Slice::start(info.Env(), work, [job = job_](Napi::Env env, std::exception_ptr fault) {
      job->isBusy = false;
      return guarded(env, [&] {
        if (fault) std::rethrow_exception(fault);
        return report(env, *job->run, job->stop);
      });
    });
  }

  Napi::Value write(const Napi::CallbackInfo& info) {
    job_->run->write(index(info[0]), index(info[1]), bounds(info[2]));
    return {};
  }

  Napi::Value read(const Napi::CallbackInfo& info) {
    const bool all = info[2].IsUndefined();
    const std::vector<Index> slots = all ? std::vector<Index>() : copy<Index>(info[2]);
    const BoundsView into = bounds(info[1]);
    require(all || slots.size() == into.size, "the bounds do not fit");
    if (into.size > 0) job_->run->read(index(info[0]), all ? nullptr : slots.data(), into);
    return {};
  }

  Napi::Value readTrail(const Napi::CallbackInfo& info) {
    job_->run->readTrail(bounds(info[0]));
    return {};
  }

  void dispose(const Napi::CallbackInfo&) { job_.reset(); }

  std::shared_ptr<Job> job_;
};

Napi::Value runSelfTest(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    const Variant chosen = variant(info[0], info[1]);
    const char* fault = selfTest(chosen.precision, factory(chosen));
    return fault ? Napi::String::New(info.Env(), fault) : info.Env().Undefined();
  });
}

Napi::Value screen(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    Loans loans;
    const Napi::Object problem = object(info[0]);
    const Napi::Value epochs = problem["epochs"];
    const Span<Index> cost =
        epochs.IsUndefined() ? Span<Index>() : loans.borrow<Index>(object(epochs)["cost"]);
    const BoundsView weights = bounds(info[1]);
    auto used = array<std::uint8_t>(info[2]);
    require(used.ElementLength() == weights.size, "the marks do not fit");
    return Napi::Boolean::New(info.Env(),
                              screenRows(matrix(problem, "target", loans), cost, weights, used.Data()));
  });
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["Kernel"] = Kernel::define(env);
  exports["selfTest"] = Napi::Function::New<runSelfTest>(env);
  exports["screen"] = Napi::Function::New<screen>(env);
  exports["hasAvx512"] = cpuHasAvx512();
  return exports;
}

}  // namespace
}  // namespace pincer

using pincer::initialise;
NODE_API_MODULE(pincer, initialise)
