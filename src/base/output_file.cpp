#include "base/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

#include "base/error.hpp"

namespace mnm {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_writing(const fs::path& path) {
    throw std::system_error(errno, std::generic_category(), fmt::format("cannot write {}", path.string()));
}

/// An open file whose errors bear the name that the user gave.
class Descriptor {
public:
    Descriptor(const fs::path& file, int flags, fs::path shown)
        : number_(::open(file.c_str(), flags | O_CLOEXEC, 0666)), shown_(std::move(shown)) {
        if (number_ < 0) fail_writing(shown_);
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { ::close(number_); }

    void append(std::string_view text) const {
        while (!text.empty()) {
            const ssize_t written = ::write(number_, text.data(), text.size());
            if (written < 0 && errno != EINTR) fail_writing(shown_);
            if (written > 0) text.remove_prefix(written);
        }
    }

    /// A network file system may report a full disk only here.
    void sync() const {
        if (::fsync(number_) != 0 && errno != EINVAL) fail_writing(shown_);
    }

private:
    int number_;
    fs::path shown_;
};

std::string temporary_prefix(const fs::path& output) {
    return fmt::format(".mnm-{:x}-", fs::hash_value(output.filename()));
}

/// Removes what killed runs have left of their attempts at this output. A fresh one may have a living writer.
void remove_leftovers(const fs::path& folder, const fs::path& output) {
    const std::string prefix = temporary_prefix(output);
    const auto stale = fs::file_time_type::clock::now() - std::chrono::seconds(10);
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != end(entry); entry.increment(error)) {
        std::error_code ignored;
        if (entry->path().filename().string().starts_with(prefix) && entry->last_write_time(ignored) < stale)
            fs::remove(entry->path(), ignored);
    }
}

/// A new, empty file that is removed unless it has been renamed.
class TemporaryFile {
public:
    TemporaryFile(const fs::path& folder, const fs::path& shown)
        : path(folder / fmt::format("{}{}-{:x}.tmp", temporary_prefix(shown), ::getpid(),
                                    std::chrono::system_clock::now().time_since_epoch().count())) {
        const Descriptor created(path, O_WRONLY | O_CREAT | O_EXCL, shown);
    }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile() { ::unlink(path.c_str()); }

    const fs::path path;
};

/// The file that a path leads to, which need not exist yet.
fs::path follow_links(fs::path path) {
    constexpr int most_links = 40;
    for (int i = 0; i < most_links && fs::is_symlink(path); ++i) path = path.parent_path() / fs::read_symlink(path);
    return fs::absolute(path);
}

}  // namespace

OutputFile::OutputFile(fs::path path, const std::vector<fs::path>& inputs) : path_(std::move(path)) {
    const auto refusal = [&](std::string_view cause) {
        return InputError(fmt::format("cannot write {}: {}. Choose another output with -o.", path_.string(), cause));
    };
    std::error_code error;
    const fs::file_status status = fs::status(path_, error);
    if (error && error != std::errc::no_such_file_or_directory) throw refusal(error.message());
    if (fs::is_directory(status) || !path_.has_filename()) throw refusal("it is a folder");
    if (fs::exists(status) && ::access(path_.c_str(), W_OK) != 0) throw refusal(std::strerror(errno));
    // Where /dev/stdout leads to a file, the shell has it open, and would lose sight of a replacement.
    regular_ = (!fs::exists(status) || fs::is_regular_file(status)) && path_ != "/dev/stdout";
    if (!regular_) return;

    for (const fs::path& input : inputs) {
        if (fs::equivalent(input == "-" ? "/dev/stdin" : input, path_, error)) {
            throw refusal("it is an input of this command");
        }
    }
    target_ = follow_links(path_);
    if (!fs::is_directory(target_.parent_path(), error)) {
        throw refusal(fmt::format("the folder {} does not exist", target_.parent_path().string()));
    }
    try {
        const TemporaryFile trial(target_.parent_path(), path_);
        Descriptor(trial.path, O_WRONLY, path_).append("\n");
    } catch (const std::system_error& failure) {
        throw refusal(failure.code().message());
    }
}

void OutputFile::write(std::string_view content) const {
    stream([&](const Append& append) { append(content); });
}

void OutputFile::stream(const std::function<void(const Append&)>& produce) const {
    const auto fill = [&](const fs::path& name) {
        const Descriptor file(name, O_WRONLY | O_APPEND, path_);
        produce([&](std::string_view text) { file.append(text); });
    };
    if (regular_) {
        write_by_name(fill);
    } else {
        fill(path_);
    }
}

void OutputFile::write_by_name(const std::function<void(const fs::path&)>& produce) const {
    if (regular_) remove_leftovers(target_.parent_path(), path_);
    const TemporaryFile temporary(regular_ ? target_.parent_path() : fs::temp_directory_path(), path_);
    produce(temporary.path);
    if (!regular_) {
        const Descriptor device(path_, O_WRONLY | O_APPEND, path_);
        std::ifstream content(temporary.path, std::ios::binary);
        std::string piece(std::size_t{1} << 16, '\0');
        while (content.read(piece.data(), std::ssize(piece)).gcount() > 0) {
            device.append(std::string_view(piece).substr(0, content.gcount()));
        }
        return;
    }
    Descriptor(temporary.path, O_WRONLY, path_).sync();
    // A result that its owner made private stays private when it is replaced.
    if (struct stat old{}; ::stat(target_.c_str(), &old) == 0) ::chmod(temporary.path.c_str(), old.st_mode & 0777);
    if (::rename(temporary.path.c_str(), target_.c_str()) != 0) fail_writing(path_);
    remove_leftovers(target_.parent_path(), path_);
}

}  // namespace mnm
