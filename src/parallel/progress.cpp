#include "parallel/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace mnm {
namespace {

constexpr double first_bar_seconds = 0.3;
constexpr double redraw_seconds = 0.1;
constexpr double first_line_seconds = 5;
constexpr double longest_silence_seconds = 300;

bool terminal_can_redraw() {
    const char* type = std::getenv("TERM");
    return isatty(STDERR_FILENO) != 0 && (type == nullptr || std::string_view(type) != "dumb");
}

/// A line that wraps could not be redrawn, so the bar gives way first and then the text.
std::string with_bar(const std::string& text, double share) {
    winsize size{};
    const int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
    const int width = std::min(30, columns - 56);
    if (width < 5) return text.substr(0, columns - 1);
    const auto filled = static_cast<std::size_t>(share * width);
    return fmt::format("[{:{}}] {}", std::string(filled, '='), width, text).substr(0, columns - 1);
}

}  // namespace

Progress::Progress() : terminal_(terminal_can_redraw()), next_report_(terminal_ ? 0 : first_line_seconds) {}

void Progress::begin(const std::string& label, std::size_t tasks, std::size_t resumed) {
    job_watch_ = {};
    label_ = label;
    tasks_ = tasks;
    resumed_ = resumed;
}

void Progress::update(std::size_t done) {
    const double now = run_watch_.seconds();
    if (now < next_report_) return;
    if (!terminal_) {
        std::fputs((status(done) + "\n").c_str(), stderr);
        next_report_ = now + std::min(now, longest_silence_seconds);
    } else if (job_watch_.seconds() >= first_bar_seconds) {
        const double share = static_cast<double>(done) / static_cast<double>(tasks_);
        std::fputs(("\r" + with_bar(status(done), share) + "\033[K").c_str(), stderr);
        bar_shown_ = true;
        next_report_ = now + redraw_seconds;
    }
}

void Progress::end() {
    if (bar_shown_) std::fputs("\r\033[K", stderr);
    bar_shown_ = false;
}

std::string Progress::status(std::size_t done) const {
    std::string text = fmt::format("{} of {} {} ({}%)", done, tasks_, label_, 100 * done / tasks_);
    if (done > resumed_ && done < tasks_) {
        const double pace = job_watch_.seconds() / static_cast<double>(done - resumed_);
        text += ", " + duration_in_words(pace * static_cast<double>(tasks_ - done)) + " left";
    }
    return text;
}

}  // namespace mnm
