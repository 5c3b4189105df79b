#include "report/sample_csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "report/table.hpp"

namespace mnm {

SampleCsv::SampleCsv(const Generator& generator) {
    if (const DiaryDesign& diary = generator.diary; diary.beeps > 0) {
        header_ = std::string(diary.people > 1 ? "person," : "") + (diary.beeps > 1 ? "day,beep," : "day,");
    }
    for (const Conditional& conditional : generator.conditionals) {
        if (conditional.variable.lag > 0) break;
        header_ += csv_field(conditional.variable.name);
        header_ += ',';
        const double extra = std::ceil(std::log10(std::abs(conditional.scaling.mean) / conditional.scaling.sd));
        Format format{7 + static_cast<int>(extra > 0 ? std::min(extra, 10.0) : 0)};
        for (const std::string& label : conditional.variable.categories) format.labels.push_back(csv_field(label));
        formats_.push_back(std::move(format));
    }
    header_.back() = '\n';
}

std::string SampleCsv::lines(const Dataset& rows) const {
    std::string text;
    std::array<char, 32> number{};
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        for (const auto& [name, list] : occasion_lists) {
            if (!(rows.occasions.*list).empty()) text += std::to_string(std::lround((rows.occasions.*list)[row])) + ',';
        }
        for (std::size_t v = 0; v < formats_.size(); ++v) {
            const double value = rows.columns[v].values[row];
            if (std::isnan(value)) {
                text += "NA";
            } else if (formats_[v].labels.empty()) {
                const auto written = std::to_chars(number.data(), number.data() + number.size(), value,
                                                   std::chars_format::general, formats_[v].digits);
                text.append(number.data(), written.ptr);
            } else {
                text += formats_[v].labels[static_cast<std::size_t>(value)];
            }
            text += ',';
        }
        text.back() = '\n';
    }
    return text;
}

}  // namespace mnm
