#include "parallel/duration.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "base/text.hpp"

namespace mnm {
namespace {

constexpr double minute = 60;
constexpr double hour = 60 * minute;
constexpr double day = 24 * hour;
constexpr double unreadable = std::numeric_limits<double>::quiet_NaN();

double amount(std::string_view text) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() && value >= 0 ? value : unreadable;
}

double clock_seconds(std::string_view text) {
    const std::size_t dash = text.find('-');
    const bool has_days = dash != std::string_view::npos;
    const auto parts = split(has_days ? text.substr(dash + 1) : text, ':');
    if (parts.size() > 3 || (has_days && parts.size() < 3)) return unreadable;
    double seconds = 0;
    for (const std::string& part : parts) seconds = seconds * minute + amount(part);
    return has_days ? seconds + day * amount(text.substr(0, dash)) : seconds;
}

double unit_seconds(std::string_view text) {
    for (const auto& [unit, seconds] : {std::pair{'s', 1.0}, {'m', minute}, {'h', hour}, {'d', day}}) {
        if (text.ends_with(unit)) return seconds * amount(text.substr(0, text.size() - 1));
    }
    return amount(text);
}

}  // namespace

double parse_duration(std::string_view text) {
    const double seconds = text.find(':') == std::string_view::npos ? unit_seconds(text) : clock_seconds(text);
    if (std::isfinite(seconds) && seconds > 0) return seconds;
    throw InputError(
        fmt::format("--time-limit '{}' is not a length of time. Give seconds above 0, or 30m, 2h or 1:30:00.", text));
}

std::string duration_in_words(double seconds) {
    if (seconds < 1.5 * minute) return fmt::format("{:.0f} s", std::ceil(seconds));
    const double minutes = std::round(seconds / minute);
    if (seconds < 1.5 * hour) return fmt::format("{:.0f} min", minutes);
    if (seconds < 2 * day) return fmt::format("{:.0f} h {:.0f} min", std::floor(minutes / 60), std::fmod(minutes, 60));
    return fmt::format("{:.1f} days", seconds / day);
}

}  // namespace mnm
