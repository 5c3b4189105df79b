#include "parallel/journal_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/error.hpp"

namespace mnm {
namespace {

constexpr std::string_view first_line = "mnm journal 1\n";
constexpr std::string_view any_version = "mnm journal ";

struct Frame {
    std::uint64_t length = 0;
    std::uint64_t payload_hash = 0;
    std::uint64_t own_hash = 0;

    [[nodiscard]] std::uint64_t expected_hash() const {
        return digest(std::as_bytes(std::span(this, 1)).first(offsetof(Frame, own_hash)))[0];
    }
};

void append_record(Bytes& journal, const auto&... values) {
    const std::size_t start = journal.size();
    Packer packer{std::move(journal)};
    packer.bytes.resize(start + sizeof(Frame));
    packer(values...);
    journal = std::move(packer.bytes);
    const ByteView payload = ByteView(journal).subspan(start + sizeof(Frame));
    Frame frame{.length = payload.size(), .payload_hash = digest(payload)[0]};
    frame.own_hash = frame.expected_hash();
    std::memcpy(&journal[start], &frame, sizeof frame);
}

/// The payload of the record at the start of `bytes`, if it is whole.
std::optional<ByteView> whole_payload(ByteView bytes) {
    Frame frame;
    if (bytes.size() < sizeof frame) return std::nullopt;
    std::memcpy(&frame, bytes.data(), sizeof frame);
    if (frame.length > bytes.size() - sizeof frame || frame.own_hash != frame.expected_hash()) return std::nullopt;
    const ByteView payload = bytes.subspan(sizeof frame, frame.length);
    return digest(payload)[0] == frame.payload_hash ? std::optional(payload) : std::nullopt;
}

bool holds_whole_record(ByteView bytes) {
    for (; !bytes.empty(); bytes = bytes.subspan(1)) {
        if (whole_payload(bytes)) return true;
    }
    return false;
}

void index_record(ByteView payload, JournalContents& contents) {
    Digest job{};
    SavedBatch saved;
    Unpacker{payload}(job[0], job[1], saved.first);
    saved.packed = payload.subspan(sizeof job + sizeof saved.first);
    saved.count = saved.results().size();
    contents.jobs[job].push_back(saved);
}

InputError damaged_journal(const std::string& name, std::size_t offset) {
    return InputError(
        fmt::format("the journal {} is damaged at byte {}. Add --restart to begin anew, or keep the work before the "
                    "damage by cutting the file there (truncate -s {}).",
                    name, offset, offset));
}

}  // namespace

std::vector<Bytes> SavedBatch::results() const {
    return unpack<std::vector<Bytes>>(packed);
}

Bytes journal_opening(const std::vector<RunField>& description) {
    const ByteView line = std::as_bytes(std::span(first_line));
    Bytes journal(line.begin(), line.end());
    append_record(journal, description);
    return journal;
}

void append_journal_record(Bytes& journal, const Digest& job, std::size_t first, const std::vector<Bytes>& results) {
    append_record(journal, job[0], job[1], first, results);
}

JournalContents parse_journal(ByteView bytes, const std::string& name) {
    JournalContents contents;
    const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    // A power cut can leave a new file at its full length but filled with zeros.
    if (first_line.starts_with(text) || text.find_first_not_of('\0') == std::string_view::npos) return contents;
    if (!text.starts_with(first_line)) {
        throw InputError(name +
                         (text.starts_with(any_version) ? " was written by another version of mnm"
                                                        : " is in the way: it is not a journal of mnm") +
                         ". Move it, or add --restart to replace it.");
    }
    std::size_t offset = first_line.size();
    while (const std::optional<ByteView> payload = whole_payload(bytes.subspan(offset))) {
        try {
            if (contents.whole_bytes == 0) {
                contents.description = unpack<std::vector<RunField>>(*payload);
            } else {
                index_record(*payload, contents);
            }
        } catch (const std::runtime_error&) {
            throw damaged_journal(name, offset);
        }
        offset += sizeof(Frame) + payload->size();
        contents.whole_bytes = offset;
    }
    if (holds_whole_record(bytes.subspan(offset))) throw damaged_journal(name, offset);
    return contents;
}

}  // namespace mnm
