// Runs every test. The argument is the instruction set that VFPUQ_SIMD must have selected.
#include <algorithm>
#include <cstdio>
#include <utility>
#include <vector>

#include "check.hpp"
#include "vfpuq/simd.hpp"

namespace {

constexpr int kSkipped = 77;

auto& tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

}  // namespace

bool add_test(const char* name, void (*body)()) noexcept {
  tests().emplace_back(name, body);
  return true;
}

int main(int argc, char** argv) try {
  if (argc > 1) {
    const auto levels = vfpuq::simd_levels();
    const auto wanted = [&](const vfpuq::SimdLevel& level) { return level.name == argv[1]; };
    if (std::none_of(levels.begin(), levels.end(), wanted)) return kSkipped;
    CHECK(wanted(vfpuq::simd_level()));
  }
  int failures = 0;
  for (const auto& [name, body] : tests()) {
    const std::string failure = thrown<std::exception>(body);
    std::printf("%-5s%s %s\n", failure.empty() ? "ok" : "FAIL", name, failure.c_str());
    failures += failure.empty() ? 0 : 1;
  }
  return failures > 0 ? 1 : 0;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
