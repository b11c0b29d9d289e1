// Sharing out a batch, and stopping it.
#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

#include "check.hpp"
#include "vfpuq/crew.hpp"
#include "vfpuq/parallel.hpp"

namespace vfpuq {
namespace {

constexpr double kHeavy = 1e9;  // flops per item that earn every thread

// Returns only by being stopped.
void spin(Tasks& tasks) {
  for (;;) {
    tasks.check();
    std::this_thread::yield();
  }
}

}  // namespace

TEST(every_item_is_taken_once) {
  for (const int threads : {1, 2, 7}) {
    for (const Index count : {0, 1, 5, 1001}) {
      std::vector<std::atomic<int>> taken(count);
      std::atomic<Index> started{0};
      run_parallel(count, kHeavy, {threads, {}}, [&](Tasks& tasks) {
        ++started;
        for (Index item = 0; tasks.next(item);) ++taken.at(item);
      });
      CHECK(started == std::min<Index>(count, threads));
      CHECK(std::all_of(taken.begin(), taken.end(), [](const auto& n) { return n == 1; }));
    }
  }
}

TEST(a_crew_does_each_item_once_and_passes_on_a_failure) {
  for (const Index members : {1, 2, 4}) {
    Crew crew(members);
    const auto fail = [](Index item, Index /*member*/) {
      if (item == 2) throw std::range_error("the cause");
    };
    CHECK(thrown<std::range_error>([&] { crew.run(5, fail); }) == "the cause");
    std::vector<int> done(7);
    for (Index round = 0; round < 800; ++round) {
      crew.run(round % 8,
               [&](Index item, Index member) { done.at(item) += member < members ? 1 : 0; });
    }
    for (int item = 0; item < 7; ++item) CHECK(done[item] == 100 * (7 - item));
  }
}

TEST(small_batches_stay_on_the_calling_thread) {
  std::atomic<int> started{0};
  run_parallel(10, 100, {8, {}}, [&](Tasks& /*tasks*/) { ++started; });
  CHECK(started == 1);
}

TEST(an_exception_on_any_thread_stops_the_others) {
  const auto caller = std::this_thread::get_id();
  for (const bool on_caller : {true, false}) {
    const auto body = [&](Tasks& tasks) {
      if ((std::this_thread::get_id() == caller) == on_caller) throw std::range_error("the cause");
      spin(tasks);
    };
    CHECK(thrown<std::range_error>([&] { run_parallel(9, kHeavy, {3, {}}, body); }) == "the cause");
  }
}

TEST(the_caller_polls_both_while_it_works_and_while_it_waits) {
  const auto caller = std::this_thread::get_id();
  const Execution execution = {3, [&] {
                                 CHECK(std::this_thread::get_id() == caller);
                                 throw std::range_error("stop");
                               }};
  for (const bool works : {true, false}) {
    const auto body = [&](Tasks& tasks) {
      if (works || std::this_thread::get_id() != caller) spin(tasks);
    };
    CHECK(thrown<std::range_error>([&] { run_parallel(3, kHeavy, execution, body); }) == "stop");
  }
}

TEST(a_pool_returns_what_it_has_room_for) {
  Pool<int> pool;
  CHECK(!pool.take());
  for (int i = 0; i < 100; ++i) pool.give(std::make_unique<int>(i));
  int kept = 0;
  while (pool.take()) ++kept;
  CHECK(kept == 64);
}

}  // namespace vfpuq
