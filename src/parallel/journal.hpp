#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "parallel/batch.hpp"
#include "parallel/duration.hpp"
#include "parallel/journal_file.hpp"
#include "parallel/journal_format.hpp"

namespace mnm {

/// The checkpoint of one run: its finished tasks, filed under the digest of their job.
///
/// A thread of its own appends them every few seconds, so a slow disk holds up no rank. The file is created by the
/// first of these writes, which a short run never reaches.
class Journal {
public:
    /// Takes over the journal of an earlier run; an InputError says what differs if that was not the same run.
    explicit Journal(const RunOptions& options);
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;
    ~Journal();

    [[nodiscard]] const std::string& path() const { return path_; }
    /// What earlier runs finished, in no order and possibly overlapping.
    [[nodiscard]] std::vector<SavedBatch> saved(const Digest& job) const;
    [[nodiscard]] std::size_t saved_tasks() const;

    void add(const Digest& job, const Outcome& outcome);
    /// Returns once all that was added is on the disk.
    void flush();
    /// Throws if a write has failed, as on a full disk.
    void check() const;
    /// Ends the writing, and deletes the file.
    void remove();

private:
    void write_periodically();
    void write_pending();
    void stop_writer();

    const std::string path_;
    const double interval_seconds_;
    std::vector<RunField> description_;
    JournalContents earlier_;

    std::mutex file_mutex_;  ///< Taken before `mutex_`.
    std::unique_ptr<JournalFile> file_;
    bool described_ = false;
    Bytes written_;  ///< Takes turns with `pending_`, so that neither needs fresh memory.

    mutable std::mutex mutex_;
    std::condition_variable writer_signal_;
    bool closing_ = false;
    Bytes pending_;
    std::optional<Failure> failure_;
    std::thread writer_;
    Stopwatch since_write_;  ///< While there is no writer.
};

/// "--gamma was 0.5 and is now 0.25" for each field that differs.
[[nodiscard]] std::vector<std::string> differences(const std::vector<RunField>& earlier,
                                                   const std::vector<RunField>& now);

}  // namespace mnm
