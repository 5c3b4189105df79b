#include "input/stream/source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "base/error.hpp"

namespace mnm::input {
namespace {

class FileSource final : public Source {
public:
    explicit FileSource(const std::filesystem::path& path)
        : descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0) fail();
    }
    FileSource(const FileSource&) = delete;
    FileSource& operator=(const FileSource&) = delete;
    ~FileSource() override { close(descriptor_); }

    [[nodiscard]] std::size_t expected_size() const override {
        struct stat status {};
        return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    }

private:
    [[noreturn]] static void fail() {
        throw InputError(fmt::format("cannot read it ({}). Check the file's name and folder.", std::strerror(errno)));
    }

    std::size_t produce(char* into, std::size_t size) override {
        while (true) {
            if (const ssize_t count = ::read(descriptor_, into, size); count >= 0) return count;
            if (errno != EINTR) fail();
        }
    }

    int descriptor_;
};

}  // namespace

std::size_t Source::read(char* into, std::size_t size) {
    if (taken_ == peeked_.size()) return produce(into, size);
    const std::size_t count = peeked_.copy(into, size, taken_);
    taken_ += count;
    return count;
}

std::string_view Source::peek(std::size_t size) {
    for (std::size_t count = 1; count > 0 && peeked_.size() - taken_ < size;) {
        const std::size_t held = peeked_.size();
        peeked_.resize(held + std::min<std::size_t>(size - (held - taken_), 1 << 16));
        count = produce(peeked_.data() + held, peeked_.size() - held);
        peeked_.resize(held + count);
    }
    return std::string_view(peeked_).substr(taken_, size);
}

std::string Source::read_all() {
    peeked_.reserve(expected_size() + (1 << 16));
    static_cast<void>(peek(std::string::npos));
    peeked_.erase(0, std::exchange(taken_, 0));
    return std::exchange(peeked_, {});
}

std::size_t MemorySource::produce(char* into, std::size_t size) {
    const std::size_t count = rest_.copy(into, size);
    rest_.remove_prefix(count);
    return count;
}

std::unique_ptr<Source> open_source(const std::filesystem::path& path) {
    return std::make_unique<FileSource>(path);
}

}  // namespace mnm::input
