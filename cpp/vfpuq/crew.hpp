// A few threads that share many short jobs within one solve, where starting threads for each would
// cost too much. Like those of a batch, they do not outlive the call into the core.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "vfpuq/kernels.hpp"

namespace vfpuq {

class Crew {
 public:
  using Job = std::function<void(Index item, Index member)>;

  // The calling thread is member 0.
  explicit Crew(Index members);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  [[nodiscard]] Index members() const { return static_cast<Index>(others_.size()) + 1; }
  // Does `count` items, handed out in order, and rethrows an exception of any.
  void run(Index count, const Job& job);
  // Throws if another item has. Long items call it between their steps.
  void check() const;

 private:
  void work(Index member);
  template <class Ready>
  void await(const Ready& ready);

  std::vector<std::thread> others_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const Job* job_ = nullptr;
  Index count_ = 0;
  std::atomic<Index> unclaimed_{0};
  std::atomic<Index> unfinished_{0};
  std::atomic<bool> dismissed_{false};
  std::atomic<bool> failed_{false};
  std::exception_ptr failure_;
};

}  // namespace vfpuq
