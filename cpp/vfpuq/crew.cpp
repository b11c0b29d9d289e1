#include "vfpuq/crew.hpp"

#include <chrono>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace vfpuq {
namespace {

// Waking a core of a virtual machine takes up to 5 ms, so a thread that waits stays awake for
// several times that.
constexpr std::chrono::milliseconds kAwake{25};

}  // namespace

template <class Ready>
void Crew::await(const Ready& ready) {
  const auto end = std::chrono::steady_clock::now() + kAwake;
  while (!ready() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
  if (ready()) return;
  std::unique_lock lock(mutex_);
  changed_.wait(lock, ready);
}

Crew::Crew(Index members) {
  others_.reserve(members - 1);
  for (Index member = 1; member < members; ++member) {
    try {
      others_.emplace_back([this, member] {
        while (!dismissed_) {
          work(member);
          await([this] { return dismissed_ || unclaimed_ > 0; });
        }
      });
    } catch (const std::system_error&) {
      break;  // the threads that did start share the work
    }
  }
}

Crew::~Crew() {
  {
    const std::scoped_lock lock(mutex_);
    dismissed_ = true;
  }
  changed_.notify_all();
  for (std::thread& other : others_) other.join();
}

void Crew::work(Index member) {
  std::unique_lock lock(mutex_);
  while (unclaimed_ > 0) {
    const Index item = count_ - unclaimed_--;
    lock.unlock();
    std::exception_ptr failure;
    try {
      (*job_)(item, member);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure && !failed_.exchange(true)) failure_ = failure;
    if (--unfinished_ == 0) changed_.notify_all();
  }
}

void Crew::check() const {
  if (failed_) throw std::runtime_error("another member of the crew has failed");
}

void Crew::run(Index count, const Job& job) {
  if (others_.empty() || count < 2) {
    for (Index item = 0; item < count; ++item) job(item, 0);
    return;
  }
  {
    const std::scoped_lock lock(mutex_);
    job_ = &job;
    failed_ = false;
    unclaimed_ = unfinished_ = count_ = count;
  }
  changed_.notify_all();
  work(0);
  await([this] { return unfinished_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace vfpuq
