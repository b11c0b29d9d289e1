// Threads over the items of a batch. They live for one call only, so a forked child inherits none.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>

#include "vfpuq/kernels.hpp"

namespace vfpuq {

struct Execution {
  int threads = 1;
  // Called now and then, on the calling thread only. It stops the work by throwing.
  std::function<void()> poll;
};

// One thread's view of a batch.
class Tasks {
 public:
  struct Shared {
    Index count = 0;
    Index chunk = 1;
    int patience = 1;  // checks per look at the clock
    std::atomic<Index> next{0};
    std::atomic<bool> stop{false};
  };

  Tasks() = default;  // no items, and never stopped
  Tasks(Shared& shared, const std::function<void()>* poll);

  // Claims an item, or returns false when none is left.
  bool next(Index& item);
  // Throws if the work has been stopped. Long items call it between their steps.
  void check();

 private:
  Shared* shared_ = nullptr;
  const std::function<void()>* poll_ = nullptr;
  std::chrono::steady_clock::time_point polled_;
  int checks_ = 0;
  Index item_ = 0;
  Index end_ = 0;
};

// Runs `body` on each thread until `count` items of about `flops` each are done, and rethrows the
// first exception. Small batches stay on the calling thread.
void run_parallel(Index count, double flops, const Execution& execution,
                  const std::function<void(Tasks&)>& body);

// Keeps work spaces between calls. It holds no lock, so a fork cannot leave it locked.
template <class T>
class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    for (auto& slot : slots_) delete slot.load();
  }

  std::unique_ptr<T> take() {
    for (auto& slot : slots_) {
      if (T* const item = slot.exchange(nullptr)) return std::unique_ptr<T>(item);
    }
    return nullptr;
  }

  void give(std::unique_ptr<T> item) {
    for (auto& slot : slots_) {
      item.reset(slot.exchange(item.release()));
      if (!item) return;
    }
  }

 private:
  std::array<std::atomic<T*>, 64> slots_{};
};

}  // namespace vfpuq
