#include "parallel/journal.hpp"

#include <fmt/format.h>

#include <system_error>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/version.hpp"

namespace mnm {
namespace {

/// Beyond this, the writer does not wait for its time.
constexpr std::size_t prompt_bytes = std::size_t{512} << 10;
/// Beyond this, `add` waits for the disk.
constexpr std::size_t most_pending_bytes = std::size_t{64} << 20;

constexpr const char* version_field = "the version of mnm";

std::string value_in_words(const std::string& value) {
    constexpr std::size_t longest = 200;
    if (value.empty()) return "not given";
    return value.size() > longest ? value.substr(0, value.rfind(',', longest)) + ",..." : value;
}

}  // namespace

std::vector<std::string> differences(const std::vector<RunField>& earlier, const std::vector<RunField>& now) {
    std::map<std::string, std::array<std::string, 2>> values;
    const auto enter = [&](const std::vector<RunField>& fields, std::size_t side) {
        for (const RunField& field : fields) {
            std::string& value = values[field.name][side];
            value += (value.empty() ? "" : " ") + field.value;
        }
    };
    enter(earlier, 0);
    enter(now, 1);
    std::vector<std::string> found;
    for (const auto& [name, pair] : values) {
        if (pair[0] == pair[1]) continue;
        found.push_back(fmt::format("{} was {} and is now {}", name, value_in_words(pair[0]), value_in_words(pair[1])));
    }
    return found;
}

Journal::Journal(const RunOptions& options)
    : path_(options.output + ".journal"),
      interval_seconds_(options.checkpoint_seconds),
      description_(options.description),
      file_(JournalFile::open(path_, /*create=*/false)) {
    description_.push_back({version_field, version()});
    if (!file_) return;
    if (!options.restart) earlier_ = parse_journal(file_->contents(), path_);
    described_ = earlier_.whole_bytes > 0;
    for (const RunField& field : earlier_.description) {
        if (field.name != version_field || field.value == version()) continue;
        throw InputError(
            fmt::format("{} holds the unfinished work of mnm {}, which this version ({}) cannot resume. Finish it with "
                        "that version, choose another output, or add --restart to discard it.",
                        path_, field.value, version()));
    }
    if (const auto found = differences(earlier_.description, description_); described_ && !found.empty()) {
        throw InputError(
            fmt::format("{} holds the unfinished work of a different run: {}. Repeat that run to finish "
                        "it, choose another output, or add --restart to discard it.",
                        path_, join(found, "; ")));
    }
    file_->cut(earlier_.whole_bytes);
    file_->release_pages();
}

Journal::~Journal() {
    stop_writer();
    if (file_) write_pending();
}

std::vector<SavedBatch> Journal::saved(const Digest& job) const {
    const auto found = earlier_.jobs.find(job);
    return found == earlier_.jobs.end() ? std::vector<SavedBatch>() : found->second;
}

std::size_t Journal::saved_tasks() const {
    std::size_t tasks = 0;
    for (const auto& [job, batches] : earlier_.jobs) {
        for (const SavedBatch& batch : batches) tasks += batch.count;
    }
    return tasks;
}

void Journal::add(const Digest& job, const Outcome& outcome) {
    if (outcome.results.empty()) return;
    std::unique_lock lock(mutex_);
    append_journal_record(pending_, job, outcome.batch.first, outcome.results);
    const bool full = pending_.size() > most_pending_bytes;
    if (pending_.size() > prompt_bytes) writer_signal_.notify_all();
    lock.unlock();
    try {
        if (!writer_.joinable()) writer_ = std::thread([this] { write_periodically(); });
    } catch (const std::system_error&) {  // The system allows no further thread, so this one writes.
        if (since_write_.seconds() >= interval_seconds_) {
            write_pending();
            since_write_ = {};
        }
    }
    if (full) write_pending();
}

void Journal::flush() {
    write_pending();
    check();
}

void Journal::check() const {
    const std::lock_guard lock(mutex_);
    if (failure_) failure_->raise();
}

void Journal::remove() {
    stop_writer();
    earlier_ = {};
    if (file_) file_->remove();
    file_.reset();
}

void Journal::write_periodically() {
    std::unique_lock lock(mutex_);
    const auto is_due = [&] { return closing_ || pending_.size() > prompt_bytes; };
    for (;;) {
        writer_signal_.wait_for(lock, std::chrono::duration<double>(interval_seconds_), is_due);
        if (closing_) return;
        lock.unlock();
        write_pending();
        lock.lock();
    }
}

void Journal::write_pending() {
    const std::lock_guard file_lock(file_mutex_);
    std::unique_lock lock(mutex_);
    written_.clear();
    written_.swap(pending_);
    if (written_.empty() || failure_) return;  // Nothing may follow the torn record of a failed write.
    lock.unlock();
    try {
        if (!file_) {
            auto created = JournalFile::open(path_, /*create=*/true);
            if (!created->contents().empty()) {
                throw InputError("another run on the same output has left " + path_ +
                                 " since this one began. Run the command again, or choose another output.");
            }
            file_ = std::move(created);
        }
        if (!std::exchange(described_, true)) file_->append(journal_opening(description_));
        file_->append(written_);
    } catch (...) {
        lock.lock();
        failure_ = Failure::current();
    }
}

void Journal::stop_writer() {
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
    }
    writer_signal_.notify_all();
    if (writer_.joinable()) writer_.join();
}

}  // namespace mnm
