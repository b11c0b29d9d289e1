// A test is a function that throws to fail.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

bool add_test(const char* name, void (*body)()) noexcept;

#define TEST(name)                                        \
  static void name();                                     \
  static const bool name##_added = add_test(#name, name); \
  static void name()

// Fails unless value <= bound, so NaN fails too.
#define CHECK_AT_MOST(value, bound) check_at_most(value, bound, #value, __LINE__)
#define CHECK(condition) check_at_most((condition) ? 0 : 1, 0, "!(" #condition ")", __LINE__)

inline void check_at_most(double value, double bound, const char* text, int line) {
  if (value <= bound) return;
  std::ostringstream message;
  message << "line " << line << ": " << text << " is " << value << ", above " << bound;
  throw std::logic_error(message.str());
}

// The message of the `Error` that `body` throws, or "" if it returns.
template <class Error, class Body>
std::string thrown(const Body& body) {
  try {
    body();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}
