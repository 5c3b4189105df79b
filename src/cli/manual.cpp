/// Writes the man page and the bash completion from the descriptions of the commands. It runs during the build:
///     mnm_manual mnm.1 mnm.bash

#include <fmt/format.h>

#include <cstdio>
#include <exception>

#include "base/output_file.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "cli/help.hpp"
#include "commands/list.hpp"

namespace mnm {
namespace {

/// A line of text in which roff finds no request, and whose dashes and quotes can be pasted into a shell.
std::string roff(std::string_view text) {
    std::string line = "\\&";
    for (const char c : text) line += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
    return line;
}

std::string man_entry(const Option& option) {
    return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(option_synopsis(option)), roff(option_description(option)));
}

std::string man_section(const Command& command) {
    std::string text =
        fmt::format(".SH MNM {}\n\\fB{}\\fR\n.PP\n{}. {}\n", placeholder_of({.name = command.name, .positional = true}),
                    roff(usage_of(command)), roff(command.summary), roff(command.description));
    for (const auto& [heading, options] : option_groups(command)) {
        text += fmt::format(".SS {}\n", heading);
        for (const Option& option : options) text += man_entry(option);
    }
    text += ".SS Examples\n.EX\n";
    for (const std::string& example : command.examples) text += roff(example) + "\n";
    return text + ".EE\n";
}

std::string man_page() {
    std::string text = fmt::format(
        ".TH MNM 1 \"\" \"mnm {}\"\n.nh\n.ad l\n.SH NAME\nmnm \\- {}\n.SH SYNOPSIS\n\\fBmnm\\fR \\fICOMMAND\\fR "
        "[options]\n"
        ".SH DESCRIPTION\nResults go to standard output; progress, notes and warnings to standard error. A command "
        "uses "
        "the cores that it may; start it with \\fBmpirun\\fR or \\fBsrun\\fR to use several machines. A file is "
        "replaced "
        "only once the new one is whole.\n",
        version(), program_summary);
    for (const Command& command : commands())
        text += fmt::format(".TP\n.B {}\n{}\n", command.name, roff(command.summary));
    for (const Command& command : commands()) text += man_section(command);
    return text +
           ".SH EXIT STATUS\n.TP\n0\nDone.\n.TP\n2\nBad input or usage.\n.TP\n75\nStopped early; the same command "
           "resumes.\n.TP\n1\nAny other failure.\n.SH SEE ALSO\n.BR mpirun (1),\n.BR h5dump (1),\nand the manual in "
           "share/doc/mnm.\n";
}

/// Sets `options`, and after an option with a value returns its choices; with none, bash offers file names.
std::string completion_case(const Command& command) {
    std::vector<std::string> names{"--help"};
    std::string values;
    for (const Option& option : command.options) {
        if (option.positional) continue;
        names.push_back("--" + option.name);
        if (option.choices.empty()) continue;
        values +=
            fmt::format("        [[ $previous == --{} ]] && words='{}'\n", option.name, join(option.choices, " "));
    }
    return fmt::format("    {})\n        [[ $current == -* ]] && words='{}'\n{}        ;;\n", command.name,
                       join(names, " "), values);
}

std::string bash_completion() {
    std::vector<std::string> names;
    std::string cases;
    for (const Command& command : commands()) {
        names.push_back(command.name);
        cases += completion_case(command);
    }
    return fmt::format(R"(# Bash completion for mnm. Where it offers nothing, bash offers file names.
_mnm() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=''
    case ${{COMP_WORDS[1]}} in
{}    esac
    [[ $COMP_CWORD == 1 || $previous == help ]] && words='{} help --help --version'
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _mnm mnm
)",
                       cases, join(names, " "));
}

}  // namespace
}  // namespace mnm

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    try {
        mnm::OutputFile(argv[1]).write(mnm::man_page());
        mnm::OutputFile(argv[2]).write(mnm::bash_completion());
        return 0;
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
