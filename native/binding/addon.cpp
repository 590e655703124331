// Carries arguments and results between JavaScript and `Run`. native/src/addon.ts declares what it exports.
#include <napi.h>

#include <new>
#include <stdexcept>
#include <string>

#include "../kernel/array.hpp"
#include "../kernel/selftest.hpp"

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

/** Kernels work on copies, which JavaScript can neither change nor free under them. */
template <class T>
std::vector<T> copy(Napi::Value value) {
  const auto source = array<T>(value);
  std::vector<T> result = reserved<T>(source.ElementLength());
  result.assign(source.Data(), source.Data() + source.ElementLength());
  return result;
}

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

Variant variant(Napi::Value value, Napi::Value fuse) {
  const Napi::Object given = object(value);
  return {named<Method>(given["method"], {"auto", "svi", "iii", "sii", "sr-iii", "sr-sii"}),
          named<Isa>(given["isa"], {"default", "x87", "sse", "avx512"}),
          named<Precision>(given["precision"], {"single", "double", "extended"}), flag(fuse)};
}

SweeperFactory factory(Variant chosen) {
  return [chosen](const Inputs& inputs) { return makeSweeper(chosen, inputs); };
}

Equations equations(const Napi::Object& setup) {
  Equations result;
  result.maximise = flag(setup["maximise"]);
  result.choiceStart = copy<Index>(setup["choiceStart"]);
  result.branchStart = copy<Index>(setup["branchStart"]);
  result.source = copy<Index>(setup["source"]);
  result.weight = copy<Index>(setup["weight"]);
  result.componentStart = copy<Index>(setup["componentStart"]);
  result.cyclic = copy<std::uint8_t>(setup["cyclic"]);
  result.ceiling = number(setup["ceiling"]);
  result.epochs = static_cast<std::uint64_t>(setup.Get("epochs").As<Napi::Number>().Int64Value());
  result.layers = index(setup["layers"]);
  result.reach = index(setup["reach"]);
  result.lag = index(setup["lag"]);
  result.wraps = flag(setup["wraps"]);
  return result;
}

Goal goal(const Napi::Object& given) {
  return {copy<Index>(given["watched"]), flag(given["isThreshold"]), flag(given["absolute"]),
          flag(given["strictBelow"]),    flag(given["strictAbove"]), number(given["epsilon"])};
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

/** One slice on a thread of libuv's pool. It shares the run, which thus outlives a `dispose`. */
class Slice : public Napi::AsyncWorker {
 public:
  Slice(Napi::Env env, std::shared_ptr<Run> run, double limit, double milliseconds)
      : AsyncWorker(env), result(env), run_(std::move(run)), limit_(limit), milliseconds_(milliseconds) {}

  const Napi::Promise::Deferred result;

 private:
  void Execute() override { stop_ = run_->advance(limit_, milliseconds_); }

  void OnOK() override {
    const Napi::Value value = report(Env(), *run_, stop_);
    run_.reset();
    result.Resolve(value);
  }

  std::shared_ptr<Run> run_;
  const double limit_, milliseconds_;
  Stop stop_ = Stop::time;
};

class Kernel : public Napi::ObjectWrap<Kernel> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Kernel",
                       {method<&Kernel::begin>("begin"), method<&Kernel::advance>("advance"),
                        method<&Kernel::advanceInBackground>("advanceInBackground"),
                        method<&Kernel::adopt>("adopt"), method<&Kernel::write>("write"),
                        method<&Kernel::read>("read"), InstanceMethod<&Kernel::dispose>("dispose")});
  }

  explicit Kernel(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    guarded(info.Env(), [&] {
      const Napi::Object setup = object(info[0]), target = object(setup["goal"]);
      run_ = std::make_shared<Run>(equations(setup), goal(target), bounds(setup["weights"]),
                                   bounds(target["threshold"]), factory(variant(setup["variant"], info[1])));
      return Napi::Value();
    });
  }

 private:
  using Operation = Napi::Value (Kernel::*)(const Napi::CallbackInfo&);

  template <Operation kOperation>
  Napi::Value whenIdle(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      require(run_.use_count() == 1, "the kernel is busy or disposed of");
      return (this->*kOperation)(info);
    });
  }

  template <Operation kOperation>
  static PropertyDescriptor method(const char* name) {
    return InstanceMethod<&Kernel::whenIdle<kOperation>>(name);
  }

  Napi::Value begin(const Napi::CallbackInfo& info) {
    const Napi::Object pass = object(info[0]);
    run_->begin({index(pass["first"]), number(pass["sweepsEach"]), number(pass["tolerance"]),
                 flag(pass["watch"]), flag(pass["guess"])});
    return {};
  }

  Napi::Value advance(const Napi::CallbackInfo& info) {
    return report(info.Env(), *run_, run_->advance(number(info[0]), number(info[1])));
  }

  Napi::Value advanceInBackground(const Napi::CallbackInfo& info) {
    auto* slice = new Slice(info.Env(), run_, number(info[0]), number(info[1]));  // Deletes itself.
    slice->Queue();
    return slice->result.Promise();
  }

  Napi::Value adopt(const Napi::CallbackInfo& info) {
    run_->adopt({copy<Index>(object(info[0])["start"]), copy<Index>(object(info[0])["words"])});
    return {};
  }

  Napi::Value write(const Napi::CallbackInfo& info) {
    run_->write(index(info[0]), index(info[1]), bounds(info[2]));
    return {};
  }

  Napi::Value read(const Napi::CallbackInfo& info) {
    const bool all = info[2].IsUndefined();
    const std::vector<Index> slots = all ? std::vector<Index>() : copy<Index>(info[2]);
    const BoundsView into = bounds(info[1]);
    require(all || slots.size() == into.size, "the bounds do not fit");
    if (into.size > 0) run_->read(index(info[0]), all ? nullptr : slots.data(), into);
    return {};
  }

  void dispose(const Napi::CallbackInfo&) { run_.reset(); }

  std::shared_ptr<Run> run_;
};

Napi::Value runSelfTest(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    const Variant chosen = variant(info[0], info[1]);
    const char* fault = selfTest(chosen.precision, factory(chosen));
    return fault ? Napi::String::New(info.Env(), fault) : info.Env().Undefined();
  });
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["Kernel"] = Kernel::define(env);
  exports["selfTest"] = Napi::Function::New<runSelfTest>(env);
  exports["hasAvx512"] = cpuHasAvx512();
  return exports;
}

}  // namespace
}  // namespace pincer

using pincer::initialise;
NODE_API_MODULE(pincer, initialise)
