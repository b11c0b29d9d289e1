#include "vfpuq/parallel.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace vfpuq {
namespace {

constexpr std::chrono::milliseconds kPollInterval{25};
constexpr double kFlopsPerThread = 2e6;  // less work than this does not repay starting a thread

struct Stopped : std::exception {};

}  // namespace

Tasks::Tasks(Shared& shared, const std::function<void()>* poll)
    : shared_(&shared),
      poll_(poll != nullptr && *poll ? poll : nullptr),
      polled_(std::chrono::steady_clock::now()) {}

bool Tasks::next(Index& item) {
  if (shared_ == nullptr) return false;
  check();
  if (item_ == end_) {
    item_ = shared_->next.fetch_add(shared_->chunk);
    end_ = item_ + shared_->chunk;
  }
  item = item_++;
  return item < shared_->count;
}

void Tasks::check() {
  if (shared_ != nullptr && shared_->stop.load(std::memory_order_relaxed)) throw Stopped();
  if (poll_ == nullptr || ++checks_ < shared_->patience) return;
  checks_ = 0;
  if (std::chrono::steady_clock::now() - polled_ < kPollInterval) return;
  (*poll_)();
  polled_ = std::chrono::steady_clock::now();
}

void run_parallel(Index count, double flops, const Execution& execution,
                  const std::function<void(Tasks&)>& body) {
  if (count == 0) return;
  const double worth = std::min(static_cast<double>(count) * flops / kFlopsPerThread, 1024.0);
  const Index threads =
      std::max<Index>(1, std::min<Index>({count, execution.threads, static_cast<Index>(worth)}));
  Tasks::Shared shared;
  shared.count = count;
  shared.patience = flops < kFlopsPerThread ? 64 : 1;
  // Long runs of neighbouring items keep threads off each other's memory pages.
  shared.chunk = std::max<Index>(1, count / (32 * threads));

  std::mutex mutex;
  std::condition_variable finished;
  std::size_t done = 0;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& work) {
    try {
      work();
    } catch (const std::exception&) {
      // Whoever raises the flag has the cause; the others only saw the flag.
      if (!shared.stop.exchange(true)) failure = std::current_exception();
    }
  };

  std::vector<std::thread> others;
  others.reserve(threads - 1);
  while (static_cast<Index>(others.size()) < threads - 1) {
    try {
      others.emplace_back([&] {
        Tasks tasks(shared, nullptr);
        guarded([&] { body(tasks); });
        const std::scoped_lock lock(mutex);
        ++done;
        finished.notify_one();
      });
    } catch (const std::system_error&) {
      break;  // the threads that did start share the work
    }
  }
  Tasks tasks(shared, &execution.poll);
  guarded([&] {
    body(tasks);
    std::unique_lock lock(mutex);
    while (!finished.wait_for(lock, kPollInterval, [&] { return done == others.size(); })) {
      lock.unlock();
      tasks.check();
      lock.lock();
    }
  });
  for (std::thread& other : others) other.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace vfpuq
