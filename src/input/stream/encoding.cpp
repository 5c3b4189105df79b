#include "input/stream/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "base/error.hpp"

namespace mnm::input {
namespace {

class Converter {
public:
    Converter(const std::string& from, const char* to) : handle_(iconv_open(to, from.c_str())) {
        if (reinterpret_cast<std::intptr_t>(handle_) != -1) return;
        throw InputError(
            fmt::format("the encoding '{}' is unknown. Give --encoding one of the names that 'iconv -l' "
                        "lists, such as utf-8 or windows-1250.",
                        from));
    }
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;
    ~Converter() { iconv_close(handle_); }

    /// Converts and removes as much of `text` as it can. False if it stops at a wrong byte, not at a cut character.
    bool convert(std::string_view& text, std::string& into) {
        const std::size_t held = into.size();
        std::size_t room = 4 * text.size() + 16;
        into.resize(held + room);
        char* in = const_cast<char*>(text.data());
        char* out = into.data() + held;
        std::size_t left = text.size();
        const bool right = iconv(handle_, &in, &left, &out, &room) != SIZE_MAX || errno != EILSEQ;
        into.resize(into.size() - room);
        text.remove_prefix(text.size() - left);
        return right;
    }

private:
    iconv_t handle_;
};

class DecodedSource final : public Source {
public:
    DecodedSource(std::unique_ptr<Source> encoded, const std::string& encoding)
        : encoded_(std::move(encoded)), encoding_(encoding), converter_(encoding, "UTF-8") {}

private:
    std::size_t produce(char* into, std::size_t size) override {
        while (given_ == decoded_.size()) {
            decoded_.clear();
            given_ = 0;
            const std::size_t held = undecoded_.size();
            undecoded_.resize(held + (1 << 16));
            undecoded_.resize(held + encoded_->read(undecoded_.data() + held, 1 << 16));
            if (undecoded_.empty()) return 0;
            std::string_view rest = undecoded_;
            if (undecoded_.size() == held || !converter_.convert(rest, decoded_)) {
                throw InputError(
                    fmt::format("it is not valid {} text. Name its encoding with --encoding, or save "
                                "it again as UTF-8.",
                                encoding_));
            }
            undecoded_ = std::string(rest);
        }
        const std::size_t count = decoded_.copy(into, size, given_);
        given_ += count;
        return count;
    }

    std::unique_ptr<Source> encoded_;
    std::string encoding_;
    Converter converter_;
    std::string undecoded_;
    std::string decoded_;
    std::size_t given_ = 0;
};

/// By its mark, or by the zero bytes that digits and separators have in UTF-16.
std::string wide_encoding(std::string_view head) {
    using namespace std::string_view_literals;
    if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
    if (zeros[1] > head.size() / 4 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
    if (zeros[0] > head.size() / 4 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
    return "";
}

}  // namespace

std::string decode_source(std::unique_ptr<Source>& source, const std::string& requested) {
    std::string encoding = requested.empty() ? wide_encoding(source->peek(1024)) : requested;
    if (!encoding.empty()) source = std::make_unique<DecodedSource>(std::move(source), encoding);
    for (std::array<char, 3> mark{}; source->peek(mark.size()) == "\xEF\xBB\xBF";) {
        static_cast<void>(source->read(mark.data(), mark.size()));
        if (encoding.empty()) encoding = "UTF-8 with a byte-order mark";
    }
    return encoding.empty() ? "UTF-8" : encoding;
}

bool is_utf8(std::string_view text) {
    if (std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; })) return true;
    std::string converted;
    return Converter("UTF-8", "UTF-32LE").convert(text, converted) && text.empty();
}

std::string to_utf8(std::string_view text, const std::string& encoding) {
    Converter converter(encoding, "UTF-8");
    std::string converted;
    while (!text.empty()) {
        std::string_view piece = text.substr(0, 256);  // So that many wrong bytes cost linear time.
        const std::size_t size = piece.size();
        converter.convert(piece, converted);
        if (piece.size() == size) converted += "\uFFFD";
        text.remove_prefix(std::max<std::size_t>(size - piece.size(), 1));
    }
    return converted;
}

}  // namespace mnm::input
