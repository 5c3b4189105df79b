#pragma once

#include <exception>
#include <string_view>

namespace mnm::input {

/// A library that only some formats need. It is loaded on first use, so other runs neither wait for it nor need it.
struct OptionalLibrary {
    const char* file;     ///< Where the build found it.
    const char* package;  ///< What to install.
    const char* formats;  ///< What needs it.

    /// Throws an InputError that says what to install if it cannot be loaded.
    [[nodiscard]] void* symbol(const char* name) const;
};

/// The function of that name in an `OptionalLibrary`, looked up once.
#define MNM_IMPORT(library, function)                                                                     \
    ([] {                                                                                                 \
        static const auto pointer = reinterpret_cast<decltype(&(function))>((library).symbol(#function)); \
        return pointer;                                                                                   \
    }())

/// Throws the InputError for a format whose reader was left out of the build.
[[noreturn]] void refuse_unbuilt(std::string_view formats, std::string_view packages);

/// Carries an exception around the C library that called back.
class CallbackGuard {
public:
    /// False if this or an earlier step threw.
    bool run(const auto& step) noexcept {
        try {
            if (!error_) step();
        } catch (...) {
            error_ = std::current_exception();
        }
        return !error_;
    }
    void rethrow() const {
        if (error_) std::rethrow_exception(error_);
    }

private:
    std::exception_ptr error_;
};

}  // namespace mnm::input
