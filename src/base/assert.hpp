#pragma once

/// Checks of the program's own invariants, graded by their cost. Bad input is never a failed assertion: it throws an
/// InputError.
namespace mnm {

/// Throws a std::logic_error, which ends the run on all ranks with exit code 1.
[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

}  // namespace mnm

/// For a check that costs nothing beside the work around it, such as sizes before a loop. It is in every build.
#define MNM_ASSERT(condition) ((condition) ? void() : ::mnm::assertion_failed(#condition, __FILE__, __LINE__))

/// For a check inside a loop, or one that costs as much as the work. It is in the debug and sanitizer builds only.
#ifdef MNM_SLOW_ASSERTIONS
#define MNM_SLOW_ASSERT(condition) MNM_ASSERT(condition)
#else
#define MNM_SLOW_ASSERT(condition) static_cast<void>(sizeof(!(condition)))
#endif
