#include <fmt/format.h>
#include <hdf5.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <type_traits>

#include "base/error.hpp"
#include "hdf5/hdf5.hpp"

namespace mnm::hdf5 {
namespace {

static_assert(std::is_same_v<Id, hid_t>);

/// Files are whole before they get their name, so locks protect nothing, and cluster file systems often refuse them.
Handle access_without_locks() {
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    H5Pset_file_locking(access, false, true);
#endif
    return access;
}

}  // namespace

Handle::~Handle() {
    if (valid()) H5Idec_ref(id_);
}

void initialise() {
    // The library's exit handler crashes on a file that could not be closed, as on a full disk.
    [[maybe_unused]] static const herr_t once = H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

std::string last_error() {
    std::string reason = "unknown error";
    const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
    // The system's message comes wrapped in addresses and sizes.
    constexpr std::string_view mark = "error message = '";
    if (const std::size_t found = reason.find(mark); found != std::string::npos) {
        const std::size_t start = found + mark.size();
        return reason.substr(start, reason.find('\'', start) - start);
    }
    return reason;
}

bool is_hdf5(const std::filesystem::path& path) {
    initialise();
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && H5Fis_hdf5(path.c_str()) > 0;
}

Group open(const std::filesystem::path& path) {
    const std::string name = path.string();
    if (::access(path.c_str(), R_OK) != 0) {
        throw InputError(fmt::format("cannot read {}: {}.", name, std::strerror(errno)));
    }
    if (!is_hdf5(path)) throw InputError(fmt::format("{} is not an HDF5 file.", name));
    const Handle access = access_without_locks();
    const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
    Handle root(file.valid() ? H5Gopen2(file, "/", H5P_DEFAULT) : -1);
    if (!root.valid()) {
        throw InputError(
            fmt::format("{} is damaged or incomplete ({}). Copy it or make it again.", name, last_error()));
    }
    return {std::move(root), name, ""};
}

void create(const OutputFile& output, const std::function<void(const Group&)>& fill) {
    initialise();
    const std::string name = output.path().string();
    const auto check = [&](bool done) {
        if (!done) throw std::runtime_error(fmt::format("cannot write {}: {}", name, last_error()));
    };
    output.write_by_name([&](const std::filesystem::path& temporary) {
        const Handle access = access_without_locks();
        H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);  // The first with checksums on all metadata.
        const Handle creation(H5Pcreate(H5P_FILE_CREATE));
        H5Pset_obj_track_times(creation, false);
        Handle file(H5Fcreate(temporary.c_str(), H5F_ACC_TRUNC, creation, access));
        check(file.valid());
        fill(Group(Handle(H5Gopen2(file, "/", H5P_DEFAULT)), name, ""));
        check(H5Fclose(file.release()) >= 0);
    });
}

}  // namespace mnm::hdf5
