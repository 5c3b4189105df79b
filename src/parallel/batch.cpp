#include "parallel/batch.hpp"

#include <algorithm>
#include <cstdio>
#include <new>

#include "base/error.hpp"

namespace mnm {

Failure Failure::current() {
    try {
        throw;
    } catch (const InputError& error) {
        return {Kind::input, error.what()};
    } catch (const Interrupted& error) {
        return {Kind::interrupted, error.what()};
    } catch (const std::bad_alloc&) {
        return {Kind::other, "out of memory. Use fewer cores on each machine (--threads), or find more memory."};
    } catch (const std::exception& error) {
        return {Kind::other, error.what()};
    } catch (...) {
        return {Kind::other, "a task failed for an unknown reason"};
    }
}

void Failure::raise() const {
    if (kind == Kind::input) throw InputError(message);
    if (kind == Kind::interrupted) throw Interrupted(message);
    throw std::runtime_error(message);
}

void Failure::print() const {
    std::string line = "mnm: " + message;
    const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 0x7F; };
    std::replace_if(line.begin(), line.end(), is_control, ' ');  // It can quote names from a data file.
    std::fputs((line + "\n").c_str(), stderr);
}

int Failure::exit_code() const {
    if (kind == Kind::input) return 2;
    return kind == Kind::interrupted ? 75 : 1;
}

}  // namespace mnm
