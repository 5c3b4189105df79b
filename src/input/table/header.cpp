#include "input/table/header.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "input/table/spelling.hpp"

namespace mnm::input {
namespace {

using Kind = Field::Kind;

/// Judges records by the later half of the sample, which is taken to be data.
class RecordJudge {
public:
    explicit RecordJudge(const Sample& sample)
        : records_(sample.records), body_(records_.subspan(records_.size() / 2)), width_(sample.usual_width()) {
        std::vector<int> balance;
        for (const Record& record : body_) {
            fullest_ = std::max(fullest_, record.filled());
            balance.resize(std::max(balance.size(), record.fields.size()));
            for (std::size_t j = 0; j < record.fields.size(); ++j) {
                const Kind kind = record.fields[j].kind;
                balance[j] += kind == Kind::number ? 1 : kind == Kind::word ? -1 : 0;
            }
        }
        for (std::size_t j = 0; j < balance.size(); ++j) {
            if (balance[j] > 0) numeric_.push_back(j);
        }
        widest_ = std::max(width_, balance.size());
    }

    [[nodiscard]] bool is_wide(std::size_t i) const { return 2 * records_[i].filled() > std::min(fullest_, width_); }

    /// Its fields of that kind in the columns that hold numbers.
    [[nodiscard]] std::size_t among_numbers(std::size_t i, Kind kind) const {
        return std::count_if(numeric_.begin(), numeric_.end(), [&](auto j) { return records_[i].at(j).kind == kind; });
    }

    [[nodiscard]] bool is_data(std::size_t i) const {
        const std::size_t numbers = among_numbers(i, Kind::number);
        const std::size_t words = among_numbers(i, Kind::word);
        if (!is_wide(i) || is_subheader(i)) return false;
        if (numbers > 0) return numbers > words || (numbers == words && records_[i].fields.size() >= width_);
        return words_recur(i) && (numeric_.empty() || i > 0);
    }

    /// How well it would serve as the header; 0 for not at all.
    [[nodiscard]] std::size_t header_merit(std::size_t i) const {
        const Record& record = records_[i];
        if (!is_wide(i) || record.count(Kind::word) == 0 || is_subheader(i)) return 0;
        const bool comment = record.fields.front().text.starts_with('#');
        const bool fits = record.extent() <= widest_ && record.fields.size() + 1 >= width_;
        return (fits ? 2 * record.count(Kind::word) : 0) + (comment ? 1 : 2);
    }

    /// For a record with numbers and no header above it: whether it is one itself, like "id,1,2" or "2019,2020".
    [[nodiscard]] bool names_columns(std::size_t i) const {
        if (among_numbers(i, Kind::word) > 0) return true;
        std::optional<double> previous;
        std::size_t numbers = 0;
        std::size_t foreign = 0;
        for (const std::size_t j : numeric_) {
            const Field& field = records_[i].at(j);
            if (field.kind != Kind::number) continue;
            if (field.number != std::floor(field.number) || (previous && field.number <= *previous)) return false;
            previous = field.number;
            ++numbers;
            foreign += occurs_below(i, j) ? 0 : 1;
        }
        return numbers >= 2 && body_.size() >= 5 && 2 * foreign > numbers && counts_up(i);
    }

    /// Several words in fields of their own are names even if they are too few, as above unquoted decimal commas.
    /// Taken for a title, they would let such a file pass.
    [[nodiscard]] bool lists_names(std::size_t i) const {
        const Record& record = records_[i];
        return record.fields.size() >= 2 && record.count(Kind::word) == record.fields.size() &&
               !record.fields.front().text.starts_with('#');
    }

    [[nodiscard]] bool continues_header(std::size_t i) const {
        const auto qualtrics = [&](std::size_t k) {
            return k < records_.size() && records_[k].fields.front().text.starts_with("{\"ImportId\"");
        };
        return qualtrics(i) || qualtrics(i + 1) || is_subheader(i) ||
               (among_numbers(i, Kind::number) == 0 && 2 * among_numbers(i, Kind::word) > numeric_.size() &&
                !words_recur(i));
    }

    /// Whether it is a second row of the header, with the parts of the questions above it. SurveyMonkey writes
    /// "Response" there for a question without parts, and nothing below its own columns.
    [[nodiscard]] bool is_subheader(std::size_t i) const {
        if (i == 0 || i > 2 || i + 1 >= records_.size() || records_[i - 1].count(Kind::word) < 2) return false;
        const Record& above = records_[i - 1];
        if (above.count(Kind::number) > 0 || (i == 2 && is_wide(0) && records_[0].count(Kind::word) >= 2)) return false;
        const std::string first = lower_case(above.at(0).text);
        if ((first == "respondent id" || first == "respondent_id") && records_[i].at(0).kind == Kind::blank)
            return true;
        std::size_t fillers = 0;
        std::size_t strangers = 0;
        for (std::size_t j = 0; j < records_[i].fields.size(); ++j) {
            const Field& field = records_[i].fields[j];
            if (field.kind != Kind::word || occurs_below(i, j)) continue;
            fillers += is_filler(field.text) ? 1 : 0;
            strangers += is_closed(i, j) ? 1 : 0;
        }
        if (fillers > 0) return fillers > 1 || records_[i].count(Kind::number) == 0;
        // Without those words it shows by answers that nobody else gave.
        return i == 1 && strangers >= 3 && above.filled() >= records_[i].filled() &&
               records_[i].count(Kind::number) == 0 && !words_recur(i);
    }

    /// For a file without a header.
    [[nodiscard]] bool is_title(std::size_t i) const {
        return among_numbers(i, Kind::word) > 0 ||
               (records_[i].fields.size() < width_ && records_[i].count(Kind::word) > 0);
    }

private:
    [[nodiscard]] bool occurs_below(std::size_t i, std::size_t j) const {
        return std::any_of(records_.begin() + i + 1, records_.end(),
                           [&](const Record& other) { return other.at(j).text == records_[i].at(j).text; });
    }

    /// Whether the records below have only a few words in that column, as the answers to a closed question are.
    [[nodiscard]] bool is_closed(std::size_t i, std::size_t j) const {
        std::set<std::string_view> words;
        std::size_t cells = 0;
        for (const Record& record : records_.subspan(i + 1)) {
            if (record.at(j).kind != Kind::word) continue;
            words.insert(record.at(j).text);
            ++cells;
        }
        return cells >= 10 && 5 * words.size() <= cells;
    }

    /// Whether most of its words come again in their columns, as labels do and names do not.
    [[nodiscard]] bool words_recur(std::size_t i) const {
        std::size_t recurring = 0;
        for (std::size_t j = 0; j < records_[i].fields.size(); ++j) {
            const bool numeric = std::binary_search(numeric_.begin(), numeric_.end(), j);
            recurring += !numeric && records_[i].fields[j].kind == Kind::word && occurs_below(i, j) ? 1 : 0;
        }
        return recurring > 0 && 2 * recurring >= records_[i].count(Kind::word);
    }

    /// Whether its numbers rise in equal steps.
    [[nodiscard]] bool counts_up(std::size_t i) const {
        std::vector<double> numbers;
        for (const Field& field : records_[i].fields) {
            if (field.kind == Kind::number) numbers.push_back(field.number);
        }
        for (std::size_t k = 1; k < numbers.size(); ++k) {
            if (numbers[k] - numbers[k - 1] != (numbers.size() > 3 ? numbers[1] - numbers[0] : 1)) return false;
        }
        return true;
    }

    std::span<const Record> records_;
    std::span<const Record> body_;
    std::size_t width_;
    std::size_t widest_ = 0;
    std::size_t fullest_ = 0;
    std::vector<std::size_t> numeric_;
};

}  // namespace

bool is_filler(std::string_view text) {
    return text == "Response" || text == "Open-Ended Response";
}

Field::Field(std::string_view content) : text(trimmed(content)) {
    if (text.empty()) return;
    const auto spelt = spelt_number(text);
    kind = spelt ? Kind::number : spells_missing(text) ? Kind::missing : Kind::word;
    if (spelt) number = spelt->value;
}

std::size_t Record::count(Kind kind) const {
    return std::count_if(fields.begin(), fields.end(), [&](const Field& field) { return field.kind == kind; });
}

std::size_t Record::extent() const {
    std::size_t size = fields.size();
    while (size > 0 && fields[size - 1].kind == Kind::blank) --size;
    return size;
}

const Field& Record::at(std::size_t column) const {
    static const Field blank;
    return column < fields.size() ? fields[column] : blank;
}

void Sample::add(Record record) {
    if (record.extent() == 0) return empty_lines.push_back(record.line);
    fields += record.fields.size();
    records.push_back(std::move(record));
}

bool Sample::full() const {
    return records.size() >= 60 ||
           (records.size() >= 10 && fields >= 2000 && fields >= 10 * records.back().fields.size());
}

std::size_t Sample::usual_width() const {
    std::map<std::size_t, std::size_t> counts;
    for (std::size_t i = records.size() / 2; i < records.size(); ++i) ++counts[records[i].fields.size()];
    std::pair<std::size_t, std::size_t> best;
    for (const auto& [width, count] : counts) best = std::max(best, {count, width});
    return best.second;
}

Layout find_layout(const Sample& sample, const ReadOptions& options) {
    if (options.plain) return {.header_rows = 1};
    const RecordJudge judge(sample);
    const std::size_t size = sample.records.size();
    std::size_t data = 0;
    while (data < size && !judge.is_data(data)) ++data;

    std::optional<std::size_t> header;
    for (std::size_t i = 0, merit = 0; i < (options.skip ? std::min<std::size_t>(data, 1) : data); ++i) {
        if (judge.header_merit(i) <= merit) continue;
        merit = judge.header_merit(i);
        header = i;
    }
    for (const std::size_t i : {1, 2}) {
        if (judge.is_subheader(i) && (i == 1 || !options.skip)) header = i - 1;
    }
    const std::size_t first = options.skip || data == size ? 0 : data;
    if (!header && judge.names_columns(first)) header = first;
    if (!header && first > 0 && judge.lists_names(first - 1)) header = first - 1;

    Layout layout;
    if (header && options.header_rows != 0) {
        layout = {.titles = *header, .header_rows = 1};
        while (*header + layout.header_rows < size && judge.continues_header(*header + layout.header_rows)) {
            ++layout.header_rows;
        }
    } else {
        while (layout.titles < first && judge.is_title(layout.titles)) ++layout.titles;
    }
    if (!options.header_rows) return layout;
    // More header rows than were found lie above the names, if there is room, and not among the data.
    if (layout.header_rows > 0 && *options.header_rows > layout.header_rows) {
        layout.titles -= std::min(layout.titles, *options.header_rows - layout.header_rows);
    }
    layout.header_rows = *options.header_rows;
    return layout;
}

}  // namespace mnm::input
