#include "input/formats/r_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cstdint>

#include "base/error.hpp"
#include "base/memory.hpp"
#include "input/stream/encoding.hpp"
#include "input/table/limits.hpp"
#include "input/table/raw_table.hpp"

namespace mnm::input {
namespace {

/// The low byte of the word that starts each value.
enum class RType : std::uint8_t {
    symbol = 1,
    pair = 2,
    closure = 3,
    environment = 4,
    promise = 5,
    call = 6,
    special = 7,
    builtin = 8,
    logical = 10,
    integer = 13,
    real = 14,
    complex = 15,
    text = 16,
    dots = 17,
    list = 19,
    expression = 20,
    byte_code = 21,
    pointer = 22,
    weak_reference = 23,
    raw = 24,
    s4 = 25,
    compact = 238,
    pair_with_attributes = 239,
    call_with_attributes = 240,
    base_environment = 241,
    empty_environment = 242,
    shared_call_again = 243,
    shared_call = 244,
    persistent = 247,
    package = 248,
    name_space = 249,
    base_name_space = 250,
    missing_argument = 251,
    unbound = 252,
    global_environment = 253,
    null = 254,
    reference = 255
};

std::uint64_t big_endian(std::string_view bytes) {
    std::uint64_t value = 0;
    for (const unsigned char byte : bytes) value = value << 8 | byte;
    return value;
}

class RParser {
public:
    RParser(std::string_view content, std::string encoding) : rest_(content), encoding_(std::move(encoding)) {}

    std::vector<RValue> read_file() {
        const bool workspace = rest_.starts_with("RDX");
        take(workspace ? 7 : 2);
        const std::uint32_t version = word();
        take(8);  // The versions of R that wrote it and can read it.
        if (version != 2 && version != 3) refuse_damaged_r_file();
        const std::string_view native = version == 3 ? take(word()) : "";
        const bool telling = native != "UTF-8" && !native.starts_with("ANSI_X3") && !native.ends_with("ASCII");
        if (encoding_.empty() && telling) encoding_ = native;
        if (workspace) return value().items;
        std::vector<RValue> alone;
        alone.push_back(value());
        return alone;
    }

private:
    using Kind = RValue::Kind;
    static constexpr std::uint32_t has_attributes = 1 << 9;
    static constexpr std::uint32_t has_tag = 1 << 10;
    static constexpr std::uint32_t is_latin1 = 1 << 14;

    /// Counts the levels of recursion while it lives.
    class Deeper {
    public:
        explicit Deeper(int& depth) : depth_(depth) {
            if (++depth_ <= most_r_depth) return;
            throw InputError(fmt::format(
                "an object in it is nested beyond the limit of {} levels. In R, save the data alone with saveRDS.",
                most_r_depth));
        }
        Deeper(const Deeper&) = delete;
        Deeper& operator=(const Deeper&) = delete;
        ~Deeper() { --depth_; }

    private:
        int& depth_;
    };

    static RType type_of(std::uint32_t head) { return static_cast<RType>(head & 0xFF); }

    static bool is_pair(std::uint32_t head) {
        using enum RType;
        const RType type = type_of(head);
        return type == pair || type == closure || type == promise || type == call || type == dots;
    }

    std::string_view take(std::size_t count) {
        if (count > rest_.size()) refuse_damaged_r_file();
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    std::uint32_t word() { return static_cast<std::uint32_t>(big_endian(take(4))); }

    std::size_t length() {
        std::size_t count = word();
        if (count == UINT32_MAX) count = big_endian(take(8));
        if (count > rest_.size()) refuse_damaged_r_file();
        return count;
    }

    std::string string() {
        const std::uint32_t head = word();
        const std::uint32_t size = word();
        if (size == UINT32_MAX) return "NA";
        const std::string_view text = take(size);
        if ((head & is_latin1) != 0) return to_utf8(text, "WINDOWS-1252");
        return encoding_.empty() || is_utf8(text) ? std::string(text) : to_utf8(text, encoding_);
    }

    void skip(int count) {
        for (int k = 0; k < count; ++k) value();
    }

    RValue value() { return value(word()); }

    RValue value(std::uint32_t head) {
        const Deeper deeper(depth_);
        // Four bytes of the file can make a value, so a small compressed file could fill the memory.
        static const double most_values = memory_limit().bytes / 2 / sizeof(RValue);
        if (++values_ > most_values) throw std::bad_alloc();
        RValue result;
        if (is_pair(head)) {
            read_pairs(head, result);
        } else if (type_of(head) == RType::compact) {
            read_compact(result);
        } else if (!read_named(head, result)) {
            read_content(type_of(head), result);
            if ((head & has_attributes) != 0) result.attributes = value().items;
        }
        return result;
    }

    /// A chain of pairs, of which only plain ones hold data. What ends the chain, unless NULL, is its last item.
    void read_pairs(std::uint32_t head, RValue& result) {
        const bool plain = type_of(head) == RType::pair;
        for (; is_pair(head); head = word()) {
            if ((head & has_attributes) != 0) skip(1);
            std::string tag = (head & has_tag) != 0 ? value().tag : "";
            result.items.push_back(value());
            if (!tag.empty()) result.items.back().tag = std::move(tag);
        }
        if (type_of(head) != RType::null) result.items.push_back(value(head));
        if (!plain) result.items.clear();
    }

    /// Symbols and environments, which are written once and then referred to by number. A symbol is its `tag`.
    bool read_named(std::uint32_t head, RValue& result) {
        using enum RType;
        const RType type = type_of(head);
        if (type == reference) {
            const std::size_t number = head >> 8 != 0 ? head >> 8 : word();
            if (number == 0 || number > names_.size()) refuse_damaged_r_file();
            result.tag = names_[number - 1];
        } else if (type == symbol) {
            constexpr std::size_t longest_name = 256;  // As each reference makes a copy.
            result.tag = names_.emplace_back(string().substr(0, longest_name));
        } else if (type == environment) {
            names_.emplace_back();
            take(4);  // Whether it is locked.
            skip(4);  // Its parent, its variables as a chain and as a hash table, and its attributes.
        } else if (type == name_space || type == package || type == persistent) {
            take(4);
            for (std::size_t left = length(); left > 0; --left) string();
            names_.emplace_back();
        } else {
            return type == base_environment || type == empty_environment || type >= base_name_space;
        }
        return true;
    }

    void read_content(RType type, RValue& result) {
        using enum RType;
        if (type == logical || type == integer || type == real) {
            result.kind = type == logical ? Kind::logical : type == integer ? Kind::integer : Kind::real;
            result.size = length();
            result.bytes = take(result.size * (type == real ? 8 : 4));
        } else if (type == text) {
            result.kind = Kind::text;
            result.size = length();
            while (result.texts.size() < result.size) result.texts.push_back(string());
        } else if (type == list || type == expression) {
            result.kind = Kind::list;
            result.size = length();
            while (result.items.size() < result.size) result.items.push_back(value());
        } else if (type == complex || type == raw || type == special || type == builtin) {
            take(length() * (type == complex ? 16 : 1));
        } else if (type == pointer || type == weak_reference) {
            names_.emplace_back();
            if (type == pointer) skip(2);
        } else if (type == byte_code) {
            take(4);  // The number of calls that it shares.
            skip_byte_code();
        } else if (type != s4) {
            refuse_damaged_r_file();
        }
    }

    /// An ALTREP vector: its class and package, a state from which the class rebuilds it, and its attributes.
    void read_compact(RValue& result) {
        const std::vector<RValue> maker = value().items;
        if (maker.size() < 2) refuse_damaged_r_file();
        const std::string& name = maker[0].tag;
        RValue state = value();
        if (name == "compact_intseq" || name == "compact_realseq") {
            if (!(state.number(0) >= 0 && state.number(0) < 1e18)) refuse_damaged_r_file();
            result.kind = Kind::sequence;
            result.size = static_cast<std::size_t>(state.number(0));
            result.first = state.number(1);
            result.step = state.number(2);
        } else if (maker[1].tag == "base" && (name == "deferred_string" || name.starts_with("wrap_"))) {
            if (state.items.empty()) refuse_damaged_r_file();
            result = std::move(state.items.front());
        } else if (maker[1].tag == "arrow") {
            result = std::move(state);
        }
        result.attributes = value().items;
    }

    /// The instructions, and then the constants, each after a word that tells its type.
    void skip_byte_code() {
        const Deeper deeper(depth_);
        skip(1);
        for (std::size_t left = length(); left > 0; --left) {
            if (const RType type = type_of(word()); type == RType::byte_code) {
                skip_byte_code();
            } else {
                skip_constant(type);
            }
        }
    }

    void skip_constant(RType type) {
        using enum RType;
        const Deeper deeper(depth_);
        for (;; type = type_of(word())) {
            if (type == shared_call) {
                take(4);  // Its number.
                type = type_of(word());
            }
            const bool attributes = type == call_with_attributes || type == pair_with_attributes;
            if (!attributes && type != call && type != pair) break;
            skip(attributes ? 2 : 1);  // Any attributes, and the tag.
            skip_constant(type_of(word()));
        }
        if (type == shared_call_again) {
            take(4);
        } else {
            skip(1);
        }
    }

    std::string_view rest_;
    std::string encoding_;
    std::vector<std::string> names_;  ///< Of all that can be referred to; empty unless it is a symbol.
    int depth_ = 0;
    double values_ = 0;
};

}  // namespace

double RValue::number(std::size_t i) const {
    if (i >= size || !is_numeric()) return missing_cell;
    if (kind == Kind::sequence) return first + step * static_cast<double>(i);
    if (kind == Kind::real) return std::bit_cast<double>(big_endian(bytes.substr(8 * i, 8)));
    const auto whole = static_cast<std::int32_t>(big_endian(bytes.substr(4 * i, 4)));
    return whole == INT_MIN ? missing_cell : whole;
}

std::string RValue::text(std::size_t i) const {
    if (i >= size) return "";
    if (kind == Kind::text) return texts[i];
    return is_number(number(i)) ? fmt::format("{:.15g}", number(i)) : "NA";
}

const RValue& RValue::attribute(std::string_view name) const {
    static const RValue none;
    const auto found = std::find_if(attributes.begin(), attributes.end(), [&](auto& each) { return each.tag == name; });
    return found == attributes.end() ? none : *found;
}

bool RValue::inherits(std::string_view class_name) const {
    const std::vector<std::string>& classes = attribute("class").texts;
    return std::find(classes.begin(), classes.end(), class_name) != classes.end();
}

std::vector<RValue> read_r_values(std::string_view content, const std::string& encoding) {
    return RParser(content, encoding).read_file();
}

void refuse_damaged_r_file() {
    throw InputError("it is damaged or cut short. Copy it again, or save it again in R.");
}

}  // namespace mnm::input
