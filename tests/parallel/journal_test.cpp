#include "parallel/journal.hpp"

#include <gtest/gtest.h>

#include "base/error.hpp"
#include "base/scratch.hpp"

namespace mnm {
namespace {

/// A description and three batches, with the end of each record.
struct SampleJournal {
    Bytes bytes = journal_opening({{"--gamma", "0.5"}});
    std::vector<std::size_t> ends{bytes.size()};

    SampleJournal() {
        for (std::size_t first = 0; first < 6; first += 2) {
            append_journal_record(bytes, {7, 8}, first, {pack(first), Bytes()});
            ends.push_back(bytes.size());
        }
    }
};

TEST(JournalFormat, ReturnsWhatWasWritten) {
    const SampleJournal sample;
    const JournalContents contents = parse_journal(sample.bytes, "j");
    EXPECT_EQ(contents.description.at(0).value, "0.5");
    const SavedBatch& last = contents.jobs.at({7, 8}).at(2);
    EXPECT_EQ(last.first, 4U);
    EXPECT_EQ(last.results(), (std::vector{pack(std::size_t{4}), Bytes()}));
}

TEST(JournalFormat, KeepsTheWholeRecordsWhereverItIsTorn) {
    const SampleJournal sample;
    std::size_t whole = 0;
    for (std::size_t size = 0; size <= sample.bytes.size(); ++size) {
        if (std::count(sample.ends.begin(), sample.ends.end(), size) > 0) whole = size;
        EXPECT_EQ(parse_journal(ByteView(sample.bytes).first(size), "j").whole_bytes, whole) << size;
    }
    Bytes padded = sample.bytes;
    padded.resize(4096);
    EXPECT_EQ(parse_journal(padded, "j").whole_bytes, sample.bytes.size());
    EXPECT_EQ(parse_journal(Bytes(4096), "j").whole_bytes, 0U);
}

TEST(JournalFormat, NoticesEveryChangedByte) {
    const SampleJournal sample;
    for (std::size_t at = 0; at < sample.bytes.size(); ++at) {
        Bytes changed = sample.bytes;
        changed[at] ^= std::byte{0x10};
        if (at < sample.ends[2]) {
            EXPECT_THROW((void)parse_journal(changed, "j"), InputError) << at;
        } else {
            EXPECT_EQ(parse_journal(changed, "j").whole_bytes, sample.ends[2]) << at;
        }
    }
}

TEST(Journal, NamesEachDifference) {
    EXPECT_EQ(differences({{"--a", "1"}, {"--b", "2"}, {"--c", "3"}}, {{"--b", "2"}, {"--c", "4"}}),
              (std::vector<std::string>{"--a was 1 and is now not given", "--c was 3 and is now 4"}));
}

TEST(Journal, OfAnotherVersionIsRefusedForThatAlone) {
    const ScratchFolder folder;
    const std::string output = folder.path / "out.h5";
    const Bytes bytes = journal_opening({{"the version of mnm", "0.9.0"}});
    const std::string saved(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    folder.put("out.h5.journal", saved);
    std::string message;
    try {
        const Journal journal({.output = output, .description = {{"--new", "1"}}});
    } catch (const InputError& error) {
        message = error.what();
    }
    EXPECT_NE(message.find("work of mnm 0.9.0"), std::string::npos) << message;
    EXPECT_EQ(message.find("--new"), std::string::npos) << message;
    EXPECT_EQ(folder.content("out.h5.journal"), saved);
    EXPECT_NO_THROW(Journal({.output = output, .restart = true}));
}

}  // namespace
}  // namespace mnm
