// Tests of the kernels without Node. The argument names the test; kernels.test.ts builds and runs them.
#include <map>
#include <stdexcept>
#include <thread>

#include "../kernel/screen.hpp"
#include "../kernel/selftest.hpp"
#include "../kernel/sharing.hpp"
#include "../kernel/team.hpp"
#include "fixture.hpp"

namespace pincer {
namespace {

/** The times are made up, so that the test does not depend on the machine. */
void sharingFollowsWhatIsFaster() {
  Sharing sharing;
  for (const double shared : {1.5, 0.6, 1.1, 0.9}) {
    int faster = 0;
    for (int sweep = 0; sweep < 3000; ++sweep) {
      faster += sharing.isOn() == (shared < 1);
      sharing.note(Sharing::Duration(0.003 * (sharing.isOn() ? shared : 1)), 1000, true);
    }
    expect(faster > 2700, "nine sweeps in ten go the faster way, also after that changes");
  }
}

void selfTestTellsSafeFromUnsafe() {
  for (const Subject& subject : subjects()) {
    expect((selfTest(subject.variant.precision, subject.factory) == nullptr) == subject.isSafe(),
           subject.name);
  }
}

void boundsEnclose() {
  std::mt19937 random(1);
  for (Index round = 0; round < 24; ++round) {
    const Example example = randomExample(random, round % 4);
    for (const Subject& subject : subjects()) {
      if (!subject.isSafe()) continue;
      const OwnedBounds bounds = example.solve(subject.factory);
      expect(example.isEnclosed(bounds, subject.variant.precision), subject.name + " encloses");
      expect(bounds.upper.back() - bounds.lower.back() < 1e-4, subject.name + " is tight");
    }
  }
}

void everySweepEncloses() {
  constexpr Index kStates = 6;
  const Example walk = fairWalk(kStates);
  for (const Subject& subject : subjects()) {
    if (!subject.isSafe()) continue;
    const auto run = walk.start(subject.factory);
    for (double limit = 0; run->advance(limit, INFINITY) == Stop::limit; limit += kStates) {
      expect(walk.isEnclosed(walk.read(*run), subject.variant.precision), subject.name + " encloses");
    }
    Goal goal;
    goal.watched = {kFirstState};
    goal.epsilon = 1e-4;
    expect(walk.start(subject.factory, goal)->advance(INFINITY, INFINITY) == Stop::goal,
           subject.name + " converges");
  }
}

void slicesChangeNothing() {
  const Example walk = fairWalk(40);
  const SweeperFactory factory = subjects()[0].factory;
  const auto run = walk.start(factory);
  expect(run->advance(INFINITY, 0) == Stop::time, "the slice ends");
  while (run->advance(INFINITY, 0) == Stop::time) continue;
  expect(walk.read(*run) == walk.solve(factory), "the bounds are the same");
}

/** Guesses are made, and each slice runs on a new thread, as in the binding. */
OwnedBounds solveInSlices(const Example& example, Tuning tuning, Index sweeps) {
  const auto run = example.start(tunedWith(tuning));
  run->begin({0, INFINITY, 1e-3, false, true});
  for (Stop stop = Stop::time; stop == Stop::time;) {
    std::thread([&] { stop = run->advance(sweeps * example.equations.slots(), 1); }).join();
  }
  return example.read(*run);
}

void plansAndTeamsChangeNothing() {
  std::mt19937 random(4);
  for (const auto& [states, sweeps] :
       {std::pair<Index, Index>{300, 60}, {3000, 30}, {kBlockStates + 500, 3}}) {
    const Example example = tangle(random, states);
    const OwnedBounds expected = solveInSlices(example, {true, true, 1, ~Index{0}}, sweeps);
    expect(sweeps < 60 || expected.upper.back() < INFINITY, "a guess is verified");
    for (const unsigned threads : {1, 2, 3}) {
      expect(solveInSlices(example, {true, threads != 2, threads, 0, 16}, sweeps) == expected,
             "the bits are the same");
    }
  }
}

/** Each of two tasks waits for the other to begin, which only two threads can get past. */
void helpersWorkAndRound() {
  Team team(2, Direction::down);
  const Environment environment(Direction::down);
  for (int round = 0; round < 20; ++round) {
    std::atomic<int> begun{0};
    team.forEach(2, [&](unsigned) {
      for (++begun; begun < 2;) std::this_thread::yield();
      expect(pinned(pinned(1.0) - pinned(0x1p-80)) < 1, "each thread rounds down");
    });
    // In every other round the helper has gone to sleep.
    std::this_thread::sleep_for(std::chrono::milliseconds(round % 2));
  }
}

#ifdef __GLIBC__
void aTeamDoesWithoutHelpers() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{1} << 60);
  pthread_setattr_default_np(&attributes);
  Team team(3, Direction::down);
  int done = 0;
  team.forEach(5, [&](unsigned) { ++done; });
  expect(done == 5 && team.size() == 1, "the caller does all tasks");
}
#endif

/** The control registers, without the sticky flags of MXCSR. */
std::uint64_t controls() {
#if defined(__x86_64__)
  std::uint32_t sse;
  std::uint16_t x87;
  asm volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
  return std::uint64_t{sse & ~0x3fu} << 16 | x87;
#else
  std::uint64_t fpcr;
  asm volatile("mrs %0, fpcr" : "=r"(fpcr));
  return fpcr;
#endif
}

/** Truncation, flushing to zero and, on x87, 24 bits. */
void setHostileModes() {
#if defined(__x86_64__)
  const std::uint32_t sse = 0xffc0;
  const std::uint16_t x87 = 0x0c7f;
  asm volatile("ldmxcsr %0\n\tfldcw %1" : : "m"(sse), "m"(x87) : "memory");
#else
  asm volatile("msr fpcr, %0" : : "r"(std::uint64_t{7} << 22) : "memory");
#endif
}

void callersModesAreIgnoredAndKept() {
  const Example walk = fairWalk(6);
  for (const Subject& subject : subjects()) {
    const OwnedBounds expected = walk.solve(subject.factory);
    const Environment restore(Direction::nearest);
    setHostileModes();
    const std::uint64_t hostile = controls();
    expect(walk.solve(subject.factory) == expected, subject.name + " ignores the modes");
    expect(!subject.isSafe() || !selfTest(subject.variant.precision, subject.factory),
           subject.name + " rounds");
    try {
      walk.start([](const Inputs&) -> std::unique_ptr<Sweeper> { throw std::bad_alloc(); });
    } catch (const std::bad_alloc&) {
    }
    expect(controls() == hostile, subject.name + " restores the modes");
  }
}

void threadsDoNotDisturbEachOther() {
  const Example walk = fairWalk(12);
  std::vector<std::thread> threads;
  std::vector<OwnedBounds> alone;
  const auto all = subjects();
  for (const Subject& subject : all) alone.push_back(walk.solve(subject.factory));
  for (std::size_t index = 0; index < all.size(); ++index) {
    threads.emplace_back(
        [&, index] { expect(walk.solve(all[index].factory) == alone[index], all[index].name); });
  }
  for (std::thread& thread : threads) thread.join();
}

/** The sanitizers are the judges of what gets through. */
void damagedInputIsRefusedOrHarmless() {
  std::mt19937 random(2);
  auto all = subjects();
  all.push_back({"svi", {}, [](const Inputs& inputs) { return makeSweeper({Method::svi}, inputs); }});
  int refused = 0, accepted = 0;
  for (Index round = 0; round < 1500; ++round) {
    const bool planned = round % 5 == 0;
    Example example = planned ? tangle(random, 70) : randomExample(random, random() % 3);
    OwnedEquations& e = example.equations;
    if (e.epochs == 0) e.layers = 2;
    std::vector<Index>* const arrays[] = {&e.choiceStart, &e.branchStart, &e.source, &e.weight,
                                          &e.componentStart};
    std::vector<Index>& victim = *arrays[random() % 5];
    const Index values[] = {0, 1, static_cast<Index>(random() % 100), 1u << 31, ~0u};
    if (random() % 8 == 0)
      victim.resize(random() % victim.size());
    else
      victim[random() % victim.size()] = values[random() % 5];
    try {
      OwnedBounds weights(kSixteenths + 1);
      std::uint8_t used[kSixteenths + 1] = {};
      screenRows(e.view(), {}, weights.doubles(), used);
      const auto run =
          example.start(planned ? tunedWith({true, true, 1, 0}) : all[random() % all.size()].factory);
      run->advance(200, INFINITY);
      ++accepted;
    } catch (const std::invalid_argument&) {
      ++refused;
    }
  }
  expect(refused > 300 && accepted > 100, "both outcomes occur");
}

void modelAgreesWithHardware() {
  std::mt19937 random(3);
  for (Index round = 0; round < 40; ++round) {
    const Example example = randomExample(random, round % 4);
    for (const Method method : {Method::iii, Method::sii, Method::srIii, Method::srSii}) {
      const auto hardware = [method](const Inputs& inputs) {
        return makeSweeper({method, Isa::avx512}, inputs);
      };
      expect(example.solve(hardware) == example.solve(modelledAvx512(method)), "the bits are the same");
    }
  }
}

}  // namespace
}  // namespace pincer

int main(int count, char** arguments) {
  using namespace pincer;
  const std::map<std::string, void (*)()> tests{
      {"self-test", selfTestTellsSafeFromUnsafe},
      {"enclosure", boundsEnclose},
      {"sweeps", everySweepEncloses},
      {"slices", slicesChangeNothing},
      {"plans", plansAndTeamsChangeNothing},
      {"team", helpersWorkAndRound},
      {"sharing", sharingFollowsWhatIsFaster},
#ifdef __GLIBC__
      {"no-helpers", aTeamDoesWithoutHelpers},
#endif
      {"modes", callersModesAreIgnoredAndKept},
      {"threads", threadsDoNotDisturbEachOther},
      {"damage", damagedInputIsRefusedOrHarmless},
      {"hardware", modelAgreesWithHardware},
  };
  expect(count == 2 && tests.count(arguments[1]) == 1, "the argument names a test");
  tests.at(arguments[1])();
  std::puts("passed");
}
