#include "input/stream/optional_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "base/error.hpp"

namespace mnm::input {

void* OptionalLibrary::symbol(const char* name) const {
    // The bundle has its own, and what lies at that path may be made for another C library.
    void* library = std::getenv("MNM_BUNDLE") != nullptr ? nullptr : dlopen(file, RTLD_NOW);
    if (library == nullptr) library = dlopen(std::filesystem::path(file).filename().c_str(), RTLD_NOW);
    if (void* found = library == nullptr ? nullptr : dlsym(library, name)) return found;
    throw InputError(
        fmt::format("{} need a library that cannot be loaded ({}). Install {}, or use 'mnm convert' on "
                    "a machine that has it.",
                    formats, dlerror(), package));
}

void refuse_unbuilt(std::string_view formats, std::string_view packages) {
    throw InputError(
        fmt::format("this build of mnm cannot read {}. Install {} and build again with "
                    "-DMNM_OPTIONAL=ON, use 'mnm convert' on a machine that has the reader, or save the "
                    "data as CSV.",
                    formats, packages));
}

}  // namespace mnm::input
