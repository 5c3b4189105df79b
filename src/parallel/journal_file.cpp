#include "parallel/journal_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <thread>

#include "base/error.hpp"

namespace mnm {
namespace {

// The ranks of a run that was killed can hold the lock a moment longer than its launcher lives.
constexpr int lock_attempts = 20;
constexpr std::chrono::milliseconds lock_pause{50};

std::string last_system_error() {
    return std::generic_category().message(errno);
}

}  // namespace

std::unique_ptr<JournalFile> JournalFile::open(const std::string& path, bool create) {
    for (int attempt = 0; attempt < lock_attempts; ++attempt) {
        const int descriptor = ::open(path.c_str(), O_RDWR | O_APPEND | O_CLOEXEC | (create ? O_CREAT : 0), 0666);
        if (descriptor < 0) {
            if (errno == ENOENT && !create) return nullptr;
            const std::string message = fmt::format(
                "cannot open the journal {}: {}. Put that right, or choose "
                "another output.",
                path, last_system_error());
            if (create) throw std::runtime_error(message);
            throw InputError(message);
        }
        auto file = std::make_unique<JournalFile>(path, descriptor);
        if (file->lock()) return file;
        std::this_thread::sleep_for(lock_pause);
    }
    throw InputError("another run is working on the same output: it holds " + path +
                     ". Wait for it, or choose another output.");
}

bool JournalFile::lock() {
    // Some cluster file systems have no locks. The checksums still keep mixed-up records out of a result.
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) fail("read");
    if (status.st_nlink == 0) return false;  // Its owner has just finished.
    if (status.st_size == 0) return true;
    const auto size = static_cast<std::size_t>(status.st_size);
    const void* mapped = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor_, 0);
    if (mapped == MAP_FAILED) fail("read");
    contents_ = {static_cast<const std::byte*>(mapped), size};
    return true;
}

JournalFile::~JournalFile() {
    if (!contents_.empty()) munmap(const_cast<std::byte*>(contents_.data()), contents_.size());
    close(descriptor_);
}

void JournalFile::release_pages() const {
    if (!contents_.empty()) madvise(const_cast<std::byte*>(contents_.data()), contents_.size(), MADV_DONTNEED);
}

void JournalFile::cut(std::size_t size) {
    if (size < contents_.size() && ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail("write");
}

void JournalFile::append(ByteView bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail("write");
        if (written > 0) bytes = bytes.subspan(written);
    }
    if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

void JournalFile::remove() {
    unlink(path_.c_str());
}

void JournalFile::fail(const char* action) const {
    throw std::runtime_error(
        fmt::format("cannot {} the journal {}: {}. What it holds is kept: put that right and run "
                    "the same command again to resume.",
                    action, path_, last_system_error()));
}

}  // namespace mnm
