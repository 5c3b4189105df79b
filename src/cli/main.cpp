#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>
#include <system_error>

#include "base/error.hpp"
#include "base/version.hpp"
#include "cli/help.hpp"
#include "commands/context.hpp"
#include "commands/list.hpp"
#include "parallel/runtime.hpp"

namespace mnm {
namespace {

enum ExitCode { exit_done = 0, exit_failed = 1, exit_bad_input = 2, exit_resumable = 75 };

void print_result(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
}

Console terminal() {
    return {print_result, [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }};
}

void print_error(std::string_view text) {
    terminal().message(fmt::format("mnm: {}", text));
}

bool asks_for_help(const std::string& word) {
    return word == "--help" || word == "-h";
}

int dispatch(const std::vector<std::string>& words, Runtime& runtime) {
    if (words.empty()) throw InputError("a command is needed.\n\n" + program_help());
    if (words[0] == "--version") {
        print_result(fmt::format("mnm {}\n", version()));
    } else if (words[0] == "help" || asks_for_help(words[0])) {
        print_result(words.size() > 1 ? command_help(command_named(words[1])) : program_help());
    } else if (std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"), asks_for_help)) {
        print_result(command_help(command_named(words[0])));
    } else {
        run_command(parse_arguments(command_named(words[0]), {words.begin() + 1, words.end()}), runtime, terminal());
    }
    return exit_done;
}

int exit_code_of(const std::function<int()>& action) {
    try {
        return action();
    } catch (const InputError& error) {
        print_error(error.what());
        return exit_bad_input;
    } catch (const Interrupted& stop) {
        print_error(stop.what());
        return exit_resumable;
    } catch (const std::bad_alloc&) {
        print_error(
            "out of memory. Ask for more, or use fewer threads (--threads); 'mnm check' tells what a fit needs.");
    } catch (const std::exception& error) {
        print_error(error.what());
    }
    return exit_failed;
}

}  // namespace
}  // namespace mnm

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, which cleans up after itself.
    return mnm::exit_code_of([&] {
        const std::vector<std::string> words(argv + 1, argv + argc);
        return mnm::run_on_ranks(
            [&](mnm::Runtime& runtime) { return mnm::exit_code_of([&] { return mnm::dispatch(words, runtime); }); });
    });
}
